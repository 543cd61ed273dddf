//! Breadth-first search from the goal, 64 states at a time.
//!
//! Each block has one writer. It keeps a list of its words that the last level reached, and leaves
//! the few moves of large disks as messages, which its neighbours read at the next level.

use rayon::prelude::*;

use super::classes::{Classes, Membership};
use super::level::{Frontier, Gathered, Level, Mark, Neighbour, Origins};
use super::shape::{Pair, Shape, Sizes};
use crate::error::{Result, fail};
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;

/// The most blocks that a thread takes at a time. Their work differs widely.
const BLOCKS_PER_TASK: usize = 16;

/// Returns the marks of each class's block, and the histogram of all blocks.
pub fn run<M: Mark>(shape: &Shape, classes: &Classes, context: &JobContext<'_>) -> Result<(Buffer<M>, Vec<u64>)> {
    let class_count = classes.list.len();
    let marks_per_block = Sizes::of(shape.pattern).marks_per_block as usize;
    let mut origins = Vec::new();
    for renaming in &classes.renamings {
        origins.push(Origins { words: renaming.origins(shape.words), bits: renaming.origins(shape.bits) });
    }
    let mut search = Search {
        shape,
        classes,
        seen: Buffer::zeroed(class_count * shape.words)?,
        marks: Buffer::zeroed(class_count * marks_per_block)?,
        marks_per_block,
        neighbours: list_neighbours(shape, classes, &origins),
        frontiers: std::iter::repeat_with(Frontier::default).take(class_count).collect(),
    };
    context.progress.stage("searching", (class_count * marks_per_block) as u64);

    let mut histogram = Vec::new();
    while histogram.is_empty() || !search.frontiers.iter().all(Frontier::is_empty) {
        context.go_on()?;
        let count = search.expand(histogram.len(), context)?;
        histogram.push(count);
    }
    while histogram.last() == Some(&0) {
        histogram.pop();
    }
    Ok((search.marks, histogram))
}

/// A search between two levels. Each list has a part for each class.
struct Search<'a, M: Mark> {
    shape: &'a Shape,
    classes: &'a Classes,
    seen: Buffer<u64>,
    marks: Buffer<M>,
    marks_per_block: usize,
    neighbours: Vec<Option<Neighbour<'a>>>,
    frontiers: Vec<Frontier>,
}

impl<M: Mark> Search<'_, M> {
    /// Finds the states of this cost, and returns how many entries of the whole table have it.
    fn expand(&mut self, cost: usize, context: &JobContext<'_>) -> Result<u64> {
        let Ok(mark) = M::try_from(cost + 1) else {
            fail!(TooLarge, "the table has costs over {cost}, which is more than this builder allows for")
        };
        let shape = self.shape;
        let pairs = shape.pairs.len();
        let frontiers = &self.frontiers[..];
        let blocks = self.seen.par_chunks_mut(shape.words).zip(self.marks.par_chunks_mut(self.marks_per_block));
        let (next, counts): (Vec<Frontier>, Vec<u64>) = blocks
            .enumerate()
            .with_max_len(BLOCKS_PER_TASK)
            .map_init(Gathered::new, |gathered, (class, (seen, marks))| {
                let neighbours = &self.neighbours[class * pairs..][..pairs];
                if cost == 0 && class == 0 {
                    // The goal is the first bit of the first word.
                    gathered.add(0, 1);
                } else if is_idle(class, neighbours, frontiers) {
                    return (Frontier::default(), 0);
                }
                let level = Level { shape, frontiers, class, neighbours, seen, marks, mark, gathered };
                let (frontier, marked) = context.kernel.run(level);
                context.progress.advance(marked);
                (frontier, marked * self.classes.list[class].blocks)
            })
            .unzip();
        self.frontiers = next;
        Ok(counts.into_iter().sum())
    }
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
