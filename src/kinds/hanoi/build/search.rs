//! Breadth-first search from the goal, 64 states at a time.
//!
//! Each block has one writer. It keeps a list of its words that the last level reached, and leaves
//! the few moves of large disks as messages, which its neighbours read at the next level.

use rayon::prelude::*;

use super::classes::{Classes, Membership};
use super::level::{Frontier, Gathered, Level, Mark, Neighbour, Origins, States, count_states};
use super::shape::{Pair, Shape, Sizes};
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::journal::Journal;
use crate::jobs::pace::{Curve, Pace};
use crate::jobs::scratch::{Checkpoint, Writer};

/// The most blocks that a thread takes at a time. Their work differs widely.
const BLOCKS_PER_TASK: usize = 16;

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
    mut journal: Option<&mut Journal<'_>>,
    context: &JobContext<'_>,
) -> Result<Found<M>> {
    let class_count = classes.list.len();
    let mark_count = class_count * Sizes::of(shape.pattern).marks_per_block as usize;
    let keeps_marks = journal.is_none() || shape.pattern.merge > 0;
    let mut origins = Vec::new();
    for renaming in &classes.renamings {
        origins.push(Origins { words: renaming.origins(shape.words), bits: renaming.origins(shape.bits) });
    }
    let mut search = Search {
        shape,
        classes,
        seen: Buffer::claimed(class_count * shape.words)?,
        marks: if keeps_marks { Some(Buffer::claimed(mark_count)?) } else { None },
        neighbours: list_neighbours(shape, classes, &origins),
        frontiers: empty_frontiers(class_count),
    };
    let marks_of_all_blocks = shape.blocks as u64 * Sizes::of(shape.pattern).marks_per_block;
    let mut pace = Pace::start(context.progress, marks_of_all_blocks, Curve::GENTLE);

    let mut histogram = Vec::new();
    while histogram.is_empty() || !search.frontiers.iter().all(Frontier::is_empty) {
        context.go_on()?;
        let cost = histogram.len();
        let saved = journal.as_deref().and_then(|journal| journal.levels().get(cost));
        let is_new = saved.is_none();
        let marked = search.expand(cost, saved, context)?;
        histogram.push(marked);
        pace.add(marked);
        if is_new && let Some(journal) = &mut journal {
            journal.add_level(|writer| search.save(writer))?;
        }
    }
    while histogram.last() == Some(&0) {
        histogram.pop();
    }
    Ok(Found { marks: search.marks, histogram })
}

/// A search between two levels. Each list has a part for each class.
struct Search<'a, M: Mark> {
    shape: &'a Shape,
    classes: &'a Classes,
    seen: Buffer<u64>,
    marks: Option<Buffer<M>>,
    neighbours: Vec<Option<Neighbour<'a>>>,
    frontiers: Vec<Frontier>,
}

impl<M: Mark> Search<'_, M> {
    /// Finds the states of this cost, or reads them if they were `saved`. Returns how many entries of the
    /// whole table have it.
    fn expand(&mut self, cost: usize, saved: Option<&Checkpoint>, context: &JobContext<'_>) -> Result<u64> {
        let mark = M::of_cost(cost)?;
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
        let blocks = self.seen.par_chunks_mut(shape.words).zip(marks).enumerate().with_max_len(BLOCKS_PER_TASK);
        let results = blocks.map_init(Gathered::new, |gathered, (class, (seen, marks))| {
            let neighbours = &self.neighbours[class * pairs..][..pairs];
            if let Some(saved) = saved {
                for &mut States { bits, word } in saved.get(class as u64, &mut Vec::new())? {
                    gathered.add(word, bits);
                }
            } else if cost == 0 && class == 0 {
                // The goal is the first bit of the first word.
                gathered.add(0, 1);
            } else if is_idle(class, neighbours, frontiers) {
                return Ok((Frontier::default(), 0));
            }
            let level = Level { shape, frontiers, class, neighbours, seen, marks, mark, gathered };
            let (frontier, marked) = context.kernel.run(level);
            Ok((frontier, marked * self.classes.list[class].blocks))
        });
        let (next, counts): (Vec<Frontier>, Vec<u64>) = results.collect::<Result<_>>()?;
        self.frontiers = next;
        Ok(counts.into_iter().sum())
    }

    /// Writes a frame for each class that the last level reached, and counts its states.
    fn save(&self, writer: &Writer) -> Result<u64> {
        let reached = self.frontiers.par_iter().enumerate().filter(|(_, frontier)| !frontier.is_empty());
        let counts = reached.map(|(class, Frontier { states, .. })| {
            writer.put(class as u64, bytemuck::cast_slice(states))?;
            Ok(count_states(states))
        });
        counts.sum()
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
