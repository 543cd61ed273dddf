//! Breadth-first search from the goal, 64 states at a time.
//!
//! Each block has one writer. It keeps a list of its words that the last level reached, and leaves
//! the few moves of large disks as messages, which its neighbours read at the next level.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::classes::{Classes, Membership};
use super::level::{Frontier, Gathered, Level, Mark, Neighbour, Origins, States, count_states};
use super::shape::{Pair, Shape, Sizes};
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::journal::Journal;
use crate::jobs::kernel::Kernel;
use crate::jobs::levels::{self, LevelSearch, Outcome};
use crate::jobs::pace::Curve;
use crate::jobs::scratch::{Checkpoint, Writer};
use crate::parallel::{self, Grain};

/// The most blocks that a thread takes at a time. Their work differs widely.
const BLOCKS_PER_TASK: usize = 16;

/// A word of a search takes 8 bytes, and the frontier's lists come to about half as much again.
pub const BYTES_PER_WORD: u64 = 12;
/// What else a search keeps for each class of blocks, such as its neighbours.
pub const BYTES_PER_CLASS: u64 = 400;

/// What a search has found.
pub struct Found<M> {
    /// Those of each class's block, if they were kept.
    pub marks: Option<Buffer<M>>,
    /// The marks of all blocks, by cost.
    pub histogram: Vec<u64>,
}

/// Searches to the end. With a journal it goes on from there, and keeps marks only if disks are merged.
pub fn run<M: Mark>(
    shape: &Shape,
    classes: &Classes,
    journal: Option<&mut Journal<'_>>,
    context: &JobContext<'_>,
) -> Result<Found<M>> {
    let keeps_marks = journal.is_none() || shape.pattern.merge > 0;
    let origins = origins(shape, classes);
    let mut search = Search::new(shape, classes, &origins, keeps_marks, context.kernel)?;
    let marks_of_all_blocks = shape.blocks as u64 * Sizes::of(shape.pattern).marks_per_block;
    let histogram = levels::run(&mut search, journal, marks_of_all_blocks, Curve::GENTLE, context)?;
    Ok(Found { marks: search.marks, histogram })
}

/// Those of each renaming.
pub fn origins(shape: &Shape, classes: &Classes) -> Vec<Origins> {
    let mut origins = Vec::new();
    for renaming in &classes.renamings {
        origins.push(Origins { words: renaming.origins(shape.words), bits: renaming.origins(shape.bits) });
    }
    origins
}

/// A search between two levels. Each list has a part for each class.
pub struct Search<'a, M: Mark> {
    shape: &'a Shape,
    classes: &'a Classes,
    kernel: Kernel,
    /// How many entries of the whole table the latest level has marked.
    pub marked: u64,
    seen: Buffer<u64>,
    marks: Option<Buffer<M>>,
    neighbours: Vec<Option<Neighbour<'a>>>,
    pub frontiers: Vec<Frontier>,
}

impl<M: Mark> LevelSearch for Search<'_, M> {
    fn advance(&mut self, level: usize, writer: Option<&Writer>) -> Result<u64> {
        self.expand(level, None)?;
        if let Some(writer) = writer {
            return self.save(writer, 0);
        }
        // Only the journal needs the count of states, which takes a pass over the frontier.
        Ok(self.marked)
    }

    fn restore(&mut self, level: usize, saved: &Checkpoint) -> Result<()> {
        self.expand(level, Some((saved, 0)))
    }

    fn outcome(&self, _: usize, _: u64) -> Outcome {
        Outcome { entries: self.marked, is_last: self.frontiers.iter().all(Frontier::is_empty) }
    }
}

impl<'a, M: Mark> Search<'a, M> {
    pub fn new(
        shape: &'a Shape,
        classes: &'a Classes,
        origins: &'a [Origins],
        keeps_marks: bool,
        kernel: Kernel,
    ) -> Result<Self> {
        let class_count = classes.list.len();
        let mark_count = class_count * Sizes::of(shape.pattern).marks_per_block as usize;
        Ok(Self {
            shape,
            classes,
            kernel,
            marked: 0,
            seen: Buffer::claimed(class_count * shape.words)?,
            marks: if keeps_marks { Some(Buffer::claimed(mark_count)?) } else { None },
            neighbours: list_neighbours(shape, classes, origins),
            frontiers: empty_frontiers(class_count),
        })
    }

    /// Finds the states of this cost and marks their entries. If they were `saved`, it reads them from the frames from
    /// that key on.
    pub fn expand(&mut self, cost: usize, saved: Option<(&Checkpoint, u64)>) -> Result<()> {
        let mark = if self.marks.is_some() { M::of_cost(cost)? } else { M::zeroed() };
        let shape = self.shape;
        let pairs = shape.pairs.len();
        let class_count = self.classes.list.len();
        if saved.is_some() {
            self.frontiers = empty_frontiers(class_count);
        }
        let frontiers = &self.frontiers[..];
        let marks: Vec<&mut [M]> = match &mut self.marks {
            Some(marks) => marks.chunks_mut(Sizes::of(shape.pattern).marks_per_block as usize).collect(),
            None => std::iter::repeat_with(Default::default).take(class_count).collect(),
        };
        let expand_class = |class: usize, seen: &mut [u64], marks: &mut [M], gathered: &mut Gathered| -> Result<_> {
            let neighbours = &self.neighbours[class * pairs..][..pairs];
            if let Some((saved, first_key)) = saved {
                for &mut States { bits, word } in saved.get(first_key + class as u64, &mut Vec::new())? {
                    gathered.add(word, bits);
                }
            } else if cost == 0 && class == 0 {
                // The goal is the first bit of the first word.
                gathered.add(0, 1);
            } else if is_idle(class, neighbours, frontiers) {
                return Ok((Frontier::default(), 0));
            }
            let level = Level { shape, frontiers, class, neighbours, seen, marks, mark, gathered };
            let (frontier, marked) = self.kernel.run(level);
            Ok((frontier, marked * self.classes.list[class].blocks))
        };
        let mut next = empty_frontiers(class_count);
        let total = AtomicU64::new(0);
        let blocks = self.seen.chunks_mut(shape.words).zip(marks).zip(&mut next).enumerate();
        parallel::try_for_each_batch(blocks, Grain::AtMost(BLOCKS_PER_TASK), |blocks| {
            let mut gathered = Gathered::new();
            let mut in_batch = 0;
            for (class, ((seen, marks), next)) in blocks {
                let (frontier, marked) = expand_class(class, seen, marks, &mut gathered)?;
                *next = frontier;
                in_batch += marked;
            }
            total.fetch_add(in_batch, Relaxed);
            Ok(())
        })?;
        self.frontiers = next;
        self.marked = total.into_inner();
        Ok(())
    }

    /// Writes a frame for each class that the last level reached, with keys from `first_key` on. Counts its states.
    pub fn save(&self, writer: &Writer, first_key: u64) -> Result<u64> {
        let counts = parallel::map_ranges(self.frontiers.len(), Grain::Any, &|classes| -> Result<u64> {
            let mut count = 0;
            for class in classes {
                let frontier = &self.frontiers[class];
                if !frontier.is_empty() {
                    writer.put(first_key + class as u64, bytemuck::cast_slice(&frontier.states))?;
                    count += count_states(&frontier.states);
                }
            }
            Ok(count)
        });
        counts.into_iter().sum()
    }
}

fn empty_frontiers(count: usize) -> Vec<Frontier> {
    std::iter::repeat_with(Frontier::default).take(count).collect()
}

/// Whether no move leads from the last level into a class.
fn is_idle(class: usize, neighbours: &[Option<Neighbour<'_>>], frontiers: &[Frontier]) -> bool {
    frontiers[class].is_empty() && !neighbours.iter().flatten().any(|other| frontiers[other.class].has_messages())
}

/// The neighbour for each class and each pair of pegs. `origins` has those of each renaming.
fn list_neighbours<'a>(shape: &Shape, classes: &Classes, origins: &'a [Origins]) -> Vec<Option<Neighbour<'a>>> {
    let neighbour = |block: usize, pair: Pair| {
        let Membership { class, renaming } = classes.of_block[shape.block_after(block, pair)?];
        let mut renamed = pair.map(|peg| classes.renamings[renaming].peg(peg));
        renamed.sort_unstable();
        let pair = shape.pairs.iter().position(|&pair| pair == renamed)? as u8;
        Some(Neighbour { class, pair, origins: &origins[renaming] })
    };
    let mut neighbours = Vec::new();
    for class in &classes.list {
        for &pair in &shape.pairs {
            neighbours.push(neighbour(class.searched_block, pair));
        }
    }
    neighbours
}
