//! A search's levels in its journal: a frame holds some consecutive words of a frontier as they are.

use pdbforge_core::format::Header;

use super::marks::Marks;
use super::rows::Rows;
use crate::error::Result;
use crate::jobs::journal::Journal;
use crate::jobs::scratch::{self, Checkpoint};
use crate::jobs::{JobContext, Output, payload};
use crate::parallel::{self, Grain};

pub const WORDS_PER_PART: usize = 1 << 15;
/// The words whose marks are held at once.
pub const WORDS_PER_BATCH: usize = 16 * WORDS_PER_PART;

/// Writes a level. A part with no entry in it gets no frame.
pub fn save(frontier: &[u64], writer: &scratch::Writer) -> Result<()> {
    parallel::try_for_each(frontier.chunks(WORDS_PER_PART).enumerate(), Grain::Any, |(part, words)| {
        if words.iter().all(|&word| word == 0) { Ok(()) } else { writer.put(part as u64, bytemuck::cast_slice(words)) }
    })
}

/// Reads a level's words from `first_word` on, where a part must start.
pub fn load(level: &Checkpoint, first_word: usize, frontier: &mut [u64]) -> Result<()> {
    parallel::try_for_each(frontier.chunks_mut(WORDS_PER_PART).enumerate(), Grain::Any, |(number, words)| {
        let frame = level.packed((first_word / WORDS_PER_PART + number) as u64)?;
        if frame.is_empty() {
            words.fill(0);
            return Ok(());
        }
        level.unpack(&frame, bytemuck::cast_slice_mut(words))
    })
}

/// Writes the table of a finished search.
pub fn write(
    header: &Header,
    rows: &Rows<'_>,
    journal: &Journal<'_>,
    context: &JobContext<'_>,
    output: &mut Output<'_>,
) -> Result<()> {
    let rows_before = |word: usize| ((64 * word as u64) >> rows.spacing).min(rows.indexer.rows().into());
    let mut writer = payload::Writer::start(header, context, output)?;
    let mut frontier = Vec::new();
    for start in (0..rows.words()).step_by(WORDS_PER_BATCH) {
        let end = rows.words().min(start + WORDS_PER_BATCH);
        frontier.resize(end - start, 0);
        let mut marks = Marks::new(rows, rows_before(start));
        for level in &journal.levels()[..header.histogram.len()] {
            load(level, start, &mut frontier)?;
            marks.add_level(&frontier, context)?;
        }
        writer.chunks(&marks, rows_before(start)..rows_before(end))?;
    }
    writer.finish()
}
