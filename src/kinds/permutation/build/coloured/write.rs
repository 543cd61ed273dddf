//! Writes the table of a finished search, from its planes or from its journal.

use std::ops::Range;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::permutation::coloured::{Index, Stripes};

use super::planes::Planes;
use crate::error::Result;
use crate::jobs::journal::Journal;
use crate::jobs::kernel::Vectors;
use crate::jobs::payload::{Chunks, Writer};
use crate::jobs::{JobContext, Output};
use crate::kinds::permutation::build::replay::{self, WORDS_PER_BATCH, WORDS_PER_PART};

/// About how many costs a thread makes at once.
pub const ENTRIES_PER_TASK: u64 = 1 << 16;

pub fn table(
    header: &Header,
    index: &Index,
    planes: &Planes,
    journal: Option<&Journal<'_>>,
    context: &JobContext<'_>,
    output: &mut Output<'_>,
) -> Result<()> {
    let stripes = (header.encoding == Encoding::TwoBit).then(|| Stripes::new(&header.histogram));
    let per_chunk = if stripes.is_some() { Stripes::ENTRIES } else { 1 } as u64;
    let chunks = header.entries.div_ceil(per_chunk);
    let mut writer = Writer::start(header, context, output)?;
    let mut write = |planes: &Planes, numbers: Range<u64>| match stripes {
        Some(stripes) => writer.chunks(&Striped { planes, stripes, entries: header.entries }, numbers),
        None => writer.chunks(&Exact { planes }, numbers),
    };
    match journal {
        None => write(planes, 0..chunks)?,
        Some(journal) => {
            let per_row = index.row_length() as u64;
            let entries_per_batch = WORDS_PER_BATCH as u64 * per_row / per_row.div_ceil(64);
            let per_batch = entries_per_batch.div_ceil(per_chunk);
            for start in (0..chunks).step_by(per_batch as usize) {
                let end = chunks.min(start + per_batch);
                let words = words_holding(index, start * per_chunk..end * per_chunk);
                let mut planes = Planes::new(index.row_length(), words.start);
                let mut frontier = vec![0; words.len()];
                for level in &journal.levels()[..header.histogram.len()] {
                    replay::load(level, words.start, &mut frontier)?;
                    planes.add_level(&frontier)?;
                }
                write(&planes, start..end)?;
            }
        }
    }
    writer.finish()
}

/// The words of the journal's parts that hold some entries.
fn words_holding(index: &Index, entries: Range<u64>) -> Range<usize> {
    let length = index.row_length() as u64;
    let words_per_row = index.row_length().div_ceil(64);
    let word_of = |entry: u64| (entry / length) as usize * words_per_row + (entry % length) as usize / 64;
    let start = word_of(entries.start);
    let end = word_of(entries.end - 1) + 1;
    start - start % WORDS_PER_PART..end.next_multiple_of(WORDS_PER_PART).min(index.rows() * words_per_row)
}

/// Codes that are the costs. A chunk is one entry, since a row may be too long to make at once.
struct Exact<'a> {
    planes: &'a Planes,
}

impl Chunks for Exact<'_> {
    fn length(&self) -> usize {
        1
    }

    #[inline(always)]
    fn fill(&self, _: impl Vectors, first: u64, chunks: &mut [u16]) {
        self.planes.costs(first, chunks);
    }
}

/// Stripes of two bits an entry.
struct Striped<'a> {
    planes: &'a Planes,
    stripes: Stripes,
    entries: u64,
}

impl Chunks for Striped<'_> {
    fn length(&self) -> usize {
        Stripes::CODES
    }

    #[inline(always)]
    fn fill(&self, _: impl Vectors, first: u64, chunks: &mut [u16]) {
        let (stripes, _) = chunks.as_chunks_mut();
        let first_entry = first * Stripes::ENTRIES as u64;
        let mut costs = vec![0; (stripes.len() * Stripes::ENTRIES).min((self.entries - first_entry) as usize)];
        self.planes.costs(first_entry, &mut costs);
        for (codes, costs) in stripes.iter_mut().zip(costs.chunks(Stripes::ENTRIES)) {
            self.stripes.encode(costs, codes);
        }
    }
}
