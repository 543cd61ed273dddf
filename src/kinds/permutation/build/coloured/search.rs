//! Breadth-first search backward from the goal, with a bit for each entry.
//!
//! A move takes all of a row to one other row. So each row finds its own entries of the next level, from the frontier
//! of the rows that its moves lead to, and no two threads write one word. An entry is judged by its own children, so
//! the twins in a row that is its own image need no care.

use pdbforge_core::permutation::coloured::{Edge, Index};
use rayon::prelude::*;

use super::planes::Planes;
use super::sweep::{Counts, Sweep};
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::journal::Journal;
use crate::jobs::kernel::{Vectors, Work};
use crate::jobs::pace::{Curve, Pace};
use crate::jobs::scratch::Checkpoint;
use crate::kinds::permutation::build::replay;
use crate::kinds::permutation::build::search::MOST_LEVELS;

/// Where a search puts its levels.
pub enum Keeper<'a> {
    Planes(Planes),
    /// The search goes on from the levels that this has.
    Journal(Journal<'a>),
}

/// Finds the cost of every entry, and returns the histogram of the states.
pub fn run(index: &Index, keeper: &mut Keeper<'_>, context: &JobContext<'_>) -> Result<Vec<u64>> {
    let mut search = Search::new(index)?;
    let mut histogram = Vec::new();
    let mut pace = Pace::start(context.progress, index.entries(), Curve::STEEP);
    for level in 0..MOST_LEVELS {
        let count = match keeper {
            Keeper::Journal(journal) if level < journal.levels().len() => {
                search.restore(&journal.levels()[level], context)?
            }
            Keeper::Journal(journal) => journal.add_level(|writer| {
                let count = search.advance(level, context)?;
                replay::save(&search.frontier, writer)?;
                Ok(count)
            })?,
            Keeper::Planes(planes) => {
                let count = search.advance(level, context)?;
                if count > 0 {
                    planes.add_level(&search.frontier)?;
                }
                count
            }
        };
        if count == 0 {
            break;
        }
        let states = |(row, &count): (usize, &u32)| u64::from(count) * index.states_per_entry(row);
        histogram.push(search.in_frontier.iter().enumerate().map(states).sum());
        pace.add(count);
    }
    Ok(histogram)
}

/// A search between two levels.
struct Search<'a> {
    index: &'a Index,
    words_per_row: usize,
    /// For each move and row.
    edges: Vec<Vec<Edge>>,
    seen: Buffer<u64>,
    frontier: Buffer<u64>,
    /// Empty between levels.
    next: Buffer<u64>,
    /// For each row.
    in_frontier: Vec<u32>,
    counts: Vec<Counts>,
}

impl<'a> Search<'a> {
    fn new(index: &'a Index) -> Result<Self> {
        let length = index.row_length();
        let words_per_row = length.div_ceil(64);
        let words = index.rows() * words_per_row;
        let mut seen = Buffer::zeroed(words)?;
        // The bits past a row's end count as seen.
        let past_end = u64::MAX << 1 << ((length - 1) % 64);
        seen.par_chunks_mut(words_per_row).for_each(|row| row[words_per_row - 1] = past_end);
        Ok(Self {
            index,
            words_per_row,
            edges: (0..index.pattern().moves().len()).into_par_iter().map(|step| index.edges(step)).collect(),
            seen,
            frontier: Buffer::claimed(words)?,
            next: Buffer::claimed(words)?,
            in_frontier: vec![0; index.rows()],
            counts: vec![Counts::new(length as u32); index.rows()],
        })
    }

    /// Makes this level the frontier, and counts its entries.
    fn advance(&mut self, level: usize, context: &JobContext<'_>) -> Result<u64> {
        if level == 0 {
            let length = self.index.row_length() as u64;
            let row = (self.index.goal() / length) as usize;
            let position = (self.index.goal() % length) as usize;
            self.next[row * self.words_per_row + position / 64] = 1 << (position % 64);
            self.counts[row].is_touched = true;
        } else {
            for (step, edges) in self.edges.iter().enumerate() {
                let Self { index, ref seen, ref frontier, ref in_frontier, .. } = *self;
                Sweep { index, step, edges, seen, frontier, in_frontier }.run(
                    &mut self.next,
                    &mut self.counts,
                    context,
                );
                context.go_on()?;
            }
        }
        Ok(self.settle(context))
    }

    /// The same, from the journal.
    fn restore(&mut self, level: &Checkpoint, context: &JobContext<'_>) -> Result<u64> {
        replay::load(level, 0, &mut self.next)?;
        for counts in &mut self.counts {
            counts.is_touched = true;
        }
        Ok(self.settle(context))
    }

    /// Makes the entries that have been found, and not seen before, the frontier. Returns their count.
    fn settle(&mut self, context: &JobContext<'_>) -> u64 {
        let width = self.words_per_row;
        let sets =
            (self.seen.par_chunks_mut(width), self.frontier.par_chunks_mut(width), self.next.par_chunks_mut(width));
        let rows = sets.into_par_iter().zip(&mut self.in_frontier).zip(&mut self.counts);
        let counts = rows.map(|(((seen, frontier, next), in_frontier), counts)| {
            if counts.is_touched || *in_frontier > 0 {
                *in_frontier = context.kernel.run(Settle { seen, frontier, next });
            }
            *counts = Counts::new(counts.unseen - *in_frontier);
            u64::from(*in_frontier)
        });
        counts.sum()
    }
}

/// The end of a level, in one row.
struct Settle<'a> {
    seen: &'a mut [u64],
    frontier: &'a mut [u64],
    next: &'a mut [u64],
}

impl Work for Settle<'_> {
    /// The count of the new frontier.
    type Output = u32;

    #[inline(always)]
    fn run(self, _: impl Vectors) -> u32 {
        let mut count = 0;
        for ((seen, frontier), next) in self.seen.iter_mut().zip(self.frontier).zip(self.next) {
            *frontier = std::mem::take(next) & !*seen;
            *seen |= *frontier;
            count += frontier.count_ones();
        }
        count
    }
}
