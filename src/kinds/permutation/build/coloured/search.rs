//! Breadth-first search backward from the goal, with a bit for each entry.
//!
//! A move takes all of a row to one other row. So each row finds its own entries of the next level, from the frontier
//! of the rows that its moves lead to, and no two threads write one word. An entry is judged by its own children, so
//! the twins in a row that is its own image need no care.

use pdbforge_core::permutation::coloured::{Edge, Index};

use super::planes::Planes;
use super::sweep::{Counts, Sweep};
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::journal::Journal;
use crate::jobs::kernel::{Vectors, Work};
use crate::jobs::levels::{self, LevelSearch, Outcome};
use crate::jobs::pace::Curve;
use crate::jobs::scratch::{Checkpoint, Writer};
use crate::kinds::permutation::build::replay;
use crate::kinds::permutation::build::search::MOST_LEVELS;
use crate::parallel::{self, Grain};

/// A task has whole rows, of about so many words together.
const WORDS_PER_TASK: usize = 1 << 10;

/// Finds the cost of every entry. Returns the histogram of the states, and the planes, which are empty if a journal
/// has the levels.
pub fn run(index: &Index, journal: Option<&mut Journal<'_>>, context: &JobContext<'_>) -> Result<(Vec<u64>, Planes)> {
    let mut search = Search::new(index, context)?;
    levels::run(&mut search, journal, index.entries(), Curve::STEEP, context)?;
    Ok((search.histogram, search.planes))
}

/// A search between two levels.
struct Search<'a> {
    index: &'a Index,
    context: &'a JobContext<'a>,
    planes: Planes,
    /// The count of states at each level. With symmetry, one entry stands for several states.
    histogram: Vec<u64>,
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

impl LevelSearch for Search<'_> {
    fn advance(&mut self, level: usize, writer: Option<&Writer>) -> Result<u64> {
        self.find_next(level)?;
        let count = self.settle();
        match writer {
            Some(writer) => replay::save(&self.frontier, writer)?,
            None if count > 0 => self.planes.add_level(&self.frontier)?,
            None => {}
        }
        Ok(count)
    }

    fn restore(&mut self, _: usize, saved: &Checkpoint) -> Result<()> {
        replay::load(saved, 0, &mut self.next)?;
        for counts in &mut self.counts {
            counts.is_touched = true;
        }
        self.settle();
        Ok(())
    }

    fn outcome(&self, level: usize, entries: u64) -> Outcome {
        Outcome { entries, is_last: entries == 0 || level + 1 == MOST_LEVELS }
    }
}

impl<'a> Search<'a> {
    fn new(index: &'a Index, context: &'a JobContext<'a>) -> Result<Self> {
        let length = index.row_length();
        let words_per_row = length.div_ceil(64);
        let words = index.rows() * words_per_row;
        let mut seen = Buffer::zeroed(words)?;
        // The bits past a row's end count as seen.
        let past_end = u64::MAX << 1 << ((length - 1) % 64);
        let tasks = seen.chunks_mut(WORDS_PER_TASK.next_multiple_of(words_per_row));
        parallel::for_each(tasks, Grain::Any, |rows| {
            for row in rows.chunks_mut(words_per_row) {
                row[words_per_row - 1] = past_end;
            }
        });
        Ok(Self {
            index,
            context,
            planes: Planes::new(length, 0),
            histogram: Vec::new(),
            words_per_row,
            edges: parallel::map(index.pattern().moves().len(), &|step| index.edges(step)),
            seen,
            frontier: Buffer::claimed(words)?,
            next: Buffer::claimed(words)?,
            in_frontier: vec![0; index.rows()],
            counts: vec![Counts::new(length as u32); index.rows()],
        })
    }

    /// Puts this level's entries in `next`, with some that have been seen before.
    fn find_next(&mut self, level: usize) -> Result<()> {
        if level == 0 {
            let length = self.index.row_length() as u64;
            let row = (self.index.goal() / length) as usize;
            let position = (self.index.goal() % length) as usize;
            self.next[row * self.words_per_row + position / 64] = 1 << (position % 64);
            self.counts[row].is_touched = true;
        } else {
            for (step, edges) in self.edges.iter().enumerate() {
                let Self { index, context, ref seen, ref frontier, ref in_frontier, .. } = *self;
                Sweep { index, step, edges, seen, frontier, in_frontier }.run(
                    &mut self.next,
                    &mut self.counts,
                    context,
                );
                context.go_on()?;
            }
        }
        Ok(())
    }

    /// Makes the entries that have been found, and not seen before, the frontier. Returns their count.
    fn settle(&mut self) -> u64 {
        let kernel = self.context.kernel;
        let width = self.words_per_row;
        let rows_per_task = WORDS_PER_TASK.div_ceil(width);
        let words = rows_per_task * width;
        let sets = self.seen.chunks_mut(words).zip(self.frontier.chunks_mut(words)).zip(self.next.chunks_mut(words));
        let counters = self.in_frontier.chunks_mut(rows_per_task).zip(self.counts.chunks_mut(rows_per_task));
        parallel::for_each(sets.zip(counters), Grain::Any, |(((seen, frontier), next), (in_frontier, counts))| {
            for (row, (in_frontier, counts)) in in_frontier.iter_mut().zip(counts).enumerate() {
                if counts.is_touched || *in_frontier > 0 {
                    let seen = &mut seen[row * width..][..width];
                    let frontier = &mut frontier[row * width..][..width];
                    let next = &mut next[row * width..][..width];
                    *in_frontier = kernel.run(Settle { seen, frontier, next });
                }
                *counts = Counts::new(counts.unseen - *in_frontier);
            }
        });

        let mut entries = 0;
        let mut states = 0;
        for (row, &count) in self.in_frontier.iter().enumerate() {
            entries += u64::from(count);
            states += u64::from(count) * self.index.states_per_entry(row);
        }
        if entries > 0 {
            self.histogram.push(states);
        }
        entries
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
