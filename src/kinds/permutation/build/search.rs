//! The search for a table of distinct pieces. It keeps each level in the marks or, if it spills, in the journal. There a
//! frame is one part's new states, and a part with none has no frame.

use pdbforge_core::format::Header;

use super::chunks::{Chunking, Reordering};
use super::marks::{Marks, Share};
use crate::blocks::{self, Design, Gain, Layout};
use crate::error::Result;
use crate::jobs::journal::Journal;
use crate::jobs::kernel::{Strip, Vectors, Work};
use crate::jobs::levels::{self, LevelSearch, Outcome};
use crate::jobs::pace::Curve;
use crate::jobs::scratch::{Checkpoint, Writer};
use crate::jobs::{JobContext, Output, payload};
use crate::parallel::{self, Grain};

/// More levels than any encoding holds, so that a table that reaches them is refused.
pub const MOST_LEVELS: usize = 1 << 16;

/// The marks of at least so many entries are read from a journal at once.
const ENTRIES_PER_BATCH: u64 = 1 << 25;

/// Finds the cost of every entry. Returns the histogram, and the marks, which are empty if a journal has the levels.
pub fn run<'a>(
    layout: &'a Layout<'a>,
    entries: u64,
    journal: Option<&mut Journal<'_>>,
    context: &'a JobContext<'a>,
) -> Result<(Vec<u64>, Marks)> {
    let design = layout.design;
    let marks = Marks::new(design, 0..design.parts());
    let mut search = Search { blocks: blocks::Search::new(layout)?, design, marks, context };
    let histogram = levels::run(&mut search, journal, entries, Curve::STEEP, context)?;
    Ok((histogram, search.marks))
}

struct Search<'a> {
    blocks: blocks::Search<'a>,
    design: &'a Design,
    marks: Marks,
    context: &'a JobContext<'a>,
}

impl LevelSearch for Search<'_> {
    fn advance(&mut self, level: usize, writer: Option<&Writer>) -> Result<u64> {
        let Self { blocks, design, marks, context } = self;
        if let Some(writer) = writer {
            return blocks.advance(level, 0..design.parts(), |_, gain| save(&gain, writer), context);
        }
        let mark = |share, gain: Gain<'_>| {
            context.kernel.run(Marking { share, gain });
            Ok(())
        };
        blocks.advance(level, marks.shares(level)?.into_iter(), mark, context)
    }

    fn restore(&mut self, _: usize, saved: &Checkpoint) -> Result<()> {
        self.blocks.restore(&|part, strips| {
            let mut buffer = Vec::new();
            for (word, bits) in strips.as_flattened_mut().iter_mut().zip(saved.get::<u64>(part as u64, &mut buffer)?) {
                *word |= *bits;
            }
            Ok(())
        })
    }

    fn outcome(&self, level: usize, entries: u64) -> Outcome {
        Outcome { entries, is_last: entries == 0 || level + 1 == MOST_LEVELS }
    }
}

/// Fills in the states that are in `after` and not in `before`.
#[inline(always)]
fn find_new(before: &[Strip], after: &[Strip], new: &mut [Strip]) {
    for ((new, before), after) in new.as_flattened_mut().iter_mut().zip(before.as_flattened()).zip(after.as_flattened())
    {
        *new = after & !before;
    }
}

fn save(gain: &Gain<'_>, writer: &Writer) -> Result<()> {
    if !gain.grew.contains(&true) {
        return Ok(());
    }
    let mut new = vec![[0; 2]; gain.after.len()];
    find_new(gain.before, gain.after, &mut new);
    writer.put(gain.part as u64, bytemuck::cast_slice(&new))
}

/// Marks one part's new states.
struct Marking<'a, 'b> {
    share: Share<'a>,
    gain: Gain<'b>,
}

impl Work for Marking<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run(mut self, _: impl Vectors) {
        let Gain { before, after, grew, .. } = self.gain;
        let strips = after.len() / grew.len();
        let mut new = vec![[0; 2]; strips];
        for (block, _) in grew.iter().enumerate().filter(|(_, grew)| **grew) {
            let first = block * strips;
            find_new(&before[first..], &after[first..], &mut new);
            self.share.add(first, &new);
        }
    }
}

/// Enough chunks to keep every thread busy.
fn chunks_per_batch(chunking: &Chunking) -> u64 {
    ENTRIES_PER_BATCH.div_ceil(chunking.entries).next_multiple_of(rayon::current_num_threads() as u64)
}

/// What one plane of a batch's marks takes.
pub fn bytes_of_batch(design: &Design, chunking: &Chunking) -> u64 {
    let blocks = chunks_per_batch(chunking) * chunking.blocks + 2 * design.blocks_per_part() as u64;
    design.bytes().min(blocks * (design.strips * size_of::<Strip>()) as u64)
}

/// Writes the table of a search that has spilled, a batch of chunks at a time.
pub fn write_from(
    journal: &Journal<'_>,
    header: &Header,
    reordering: &Reordering<'_>,
    context: &JobContext<'_>,
    output: &mut Output<'_>,
) -> Result<()> {
    let design = reordering.layout.design;
    let chunking = reordering.chunking;
    let mut writer = payload::Writer::start(header, context, output)?;
    for start in (0..chunking.count).step_by(chunks_per_batch(chunking) as usize) {
        let end = chunking.count.min(start + chunks_per_batch(chunking));
        let first_part = (start * chunking.blocks) as usize / design.blocks_per_part();
        let end_part = ((end * chunking.blocks) as usize).div_ceil(design.blocks_per_part());
        let mut marks = Marks::new(design, first_part..end_part);
        for (level, saved) in journal.levels()[..header.histogram.len()].iter().enumerate() {
            let shares = (first_part..end_part).zip(marks.shares(level)?);
            parallel::try_for_each_batch(shares, Grain::Any, |shares| {
                let mut buffer = Vec::new();
                for (part, mut share) in shares {
                    share.add(0, saved.get(part as u64, &mut buffer)?);
                }
                Ok(())
            })?;
        }
        writer.chunks(&reordering.of(&marks), start..end)?;
    }
    writer.finish()
}
