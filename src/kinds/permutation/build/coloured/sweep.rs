//! Finds the entries that one move takes into the frontier.
//!
//! A row *pulls*, by following each of its open entries forward, if they are few. Otherwise the frontier of the row
//! that it leads to is *pushed* back. Where many rows have one map of positions, that is made a table first.

use pdbforge_core::memory::prefetch;
use pdbforge_core::permutation::coloured::{Edge, Index, RowMap};

use super::long_row;
use crate::jobs::JobContext;
use crate::jobs::kernel::{Vectors, Work};
use crate::parallel::{self, Grain};

/// A row pulls if it has fewer open entries than this many times those that would be pushed. That is dearer at
/// first, but closes entries that the later moves then need not try.
const PULL_FACTOR: u32 = 3;
/// A map is worth a table if it is used for this many times its length.
const USES_PER_TABLE: u64 = 2;
const POSITIONS_PER_TASK: usize = 1 << 12;
const WORDS_PER_LINE: usize = 8;

/// The most that a sweep takes beside the search's own sets, for an index of this size.
pub fn memory(rows: u64, row_length: u64, symmetries: u64) -> u64 {
    if long_row::serves(rows, row_length) { long_row::MEMORY } else { 4 * 2 * symmetries * row_length }
}

/// What is known of a row during a level.
#[derive(Clone, Copy)]
pub struct Counts {
    /// Its entries of no earlier level.
    pub unseen: u32,
    /// At least those that have not been found in this one either.
    open: u32,
    pub is_touched: bool,
}

impl Counts {
    pub fn new(unseen: u32) -> Self {
        Self { unseen, open: unseen, is_touched: false }
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Pull,
    Push,
}

/// One move, in one level.
pub struct Sweep<'a> {
    pub index: &'a Index,
    pub step: usize,
    pub edges: &'a [Edge],
    pub seen: &'a [u64],
    pub frontier: &'a [u64],
    pub in_frontier: &'a [u32],
}

impl Sweep<'_> {
    /// Adds the entries to `next`, with some that have been seen.
    pub fn run(&self, next: &mut [u64], counts: &mut [Counts], context: &JobContext<'_>) {
        if long_row::serves(self.index.rows() as u64, self.index.row_length() as u64) {
            return self.run_long_row(next, &mut counts[0]);
        }
        let tables = self.tables(counts);
        let width = self.index.row_length().div_ceil(64);
        let mut rows = Vec::new();
        for (row, (next, counts)) in next.chunks_mut(width).zip(counts).enumerate() {
            if let Some((direction, entries)) = self.plan(row, counts) {
                rows.push((row, direction, entries, next, counts));
            }
        }
        // Rows that have one table follow each other, so that it stays in the cache.
        if tables.iter().any(Option::is_some) {
            rows.sort_by_key(|&(row, direction, ..)| (self.edges[row].symmetry(), direction as usize));
        }
        let tasks = rows.chunks_mut(POSITIONS_PER_TASK.div_ceil(width));
        parallel::for_each(tasks, Grain::Any, |rows| {
            for &mut (row, direction, entries, ref mut next, ref mut counts) in rows {
                let edge = self.edges[row];
                let seen = &self.seen[row * width..][..width];
                let frontier = &self.frontier[edge.row() * width..][..width];
                if entries as usize > width / WORDS_PER_LINE {
                    load_in_order(match direction {
                        Direction::Pull => frontier,
                        Direction::Push => next,
                    });
                }
                counts.is_touched = true;
                counts.open -= match &tables[2 * edge.symmetry() + direction as usize] {
                    Some(table) => context.kernel.run(RowSweep { direction, seen, frontier, next, map: &table[..] }),
                    None => {
                        context.kernel.run(RowSweep { direction, seen, frontier, next, map: &self.map(row, direction) })
                    }
                };
            }
        });
    }

    /// The same for a table of one row, which the threads share.
    fn run_long_row(&self, next: &mut [u64], counts: &mut Counts) {
        let Some((direction, _)) = self.plan(0, counts) else { return };
        let map = self.map(0, direction);
        counts.is_touched = true;
        match direction {
            Direction::Pull => counts.open -= long_row::pull(&map, self.seen, self.frontier, next),
            Direction::Push => long_row::push(&map, self.frontier, next),
        }
    }

    /// How a row is to be searched, if at all, and how many entries that follows.
    fn plan(&self, row: usize, counts: &Counts) -> Option<(Direction, u32)> {
        let in_frontier = self.in_frontier[self.edges[row].row()];
        if in_frontier == 0 || counts.open == 0 {
            None
        } else if counts.open < in_frontier.saturating_mul(PULL_FACTOR) {
            Some((Direction::Pull, counts.open))
        } else {
            Some((Direction::Push, in_frontier))
        }
    }

    fn map(&self, row: usize, direction: Direction) -> RowMap<'_> {
        match direction {
            Direction::Pull => self.index.forward(row, self.step, self.edges[row]),
            Direction::Push => self.index.backward(row, self.step, self.edges[row]),
        }
    }

    /// For each symmetry and direction, its map's table if that is worth making.
    fn tables(&self, counts: &[Counts]) -> Vec<Option<Vec<u32>>> {
        let length = self.index.row_length();
        let mut uses = vec![0; 2 * self.index.pattern().symmetry_count()];
        let mut examples = vec![None; uses.len()];
        for (row, counts) in counts.iter().enumerate().filter(|_| self.index.shares_maps()) {
            if let Some((direction, entries)) = self.plan(row, counts) {
                let number = 2 * self.edges[row].symmetry() + direction as usize;
                uses[number] += u64::from(entries);
                if uses[number] > USES_PER_TABLE * length as u64 {
                    examples[number] = Some((row, direction));
                }
            }
        }
        let table = |(row, direction)| {
            let map = self.map(row, direction);
            let mut table = vec![0; length];
            parallel::for_each(table.chunks_mut(POSITIONS_PER_TASK).enumerate(), Grain::Any, |(task, images)| {
                for (position, image) in (task * POSITIONS_PER_TASK..).zip(images) {
                    *image = map.of(position) as u32;
                }
            });
            table
        };
        if examples.iter().all(Option::is_none) {
            return vec![None; examples.len()];
        }
        parallel::map(examples.len(), &|number| examples[number].map(table))
    }
}

/// Brings a row into the cache, which is far quicker in order than as its words are asked for.
fn load_in_order(words: &[u64]) {
    for word in (0..words.len()).step_by(WORDS_PER_LINE) {
        prefetch(words, word);
    }
}

trait Map: Copy {
    fn of(self, position: usize) -> usize;
}

impl Map for &[u32] {
    #[inline(always)]
    fn of(self, position: usize) -> usize {
        self[position] as usize
    }
}

impl Map for &RowMap<'_> {
    #[inline(always)]
    fn of(self, position: usize) -> usize {
        RowMap::of(self, position)
    }
}

/// One move, from one row. `frontier` is that of the row that it leads to.
struct RowSweep<'a, M> {
    direction: Direction,
    seen: &'a [u64],
    frontier: &'a [u64],
    next: &'a mut [u64],
    map: M,
}

impl<M: Map> Work for RowSweep<'_, M> {
    /// The count of entries that it is known to have closed.
    type Output = u32;

    #[inline(always)]
    fn run(self, _: impl Vectors) -> u32 {
        match self.direction {
            Direction::Pull => self.pull(),
            Direction::Push => self.push(),
        }
    }
}

impl<M: Map> RowSweep<'_, M> {
    #[inline(always)]
    fn pull(self) -> u32 {
        let mut closed = 0;
        for (word, (next, seen)) in self.next.iter_mut().zip(self.seen).enumerate() {
            let mut open = !(*next | seen);
            let mut found = 0;
            while open != 0 {
                let bit = open.trailing_zeros();
                let child = self.map.of(64 * word + bit as usize);
                found |= (self.frontier[child / 64] >> (child % 64) & 1) << bit;
                open &= open - 1;
            }
            *next |= found;
            closed += found.count_ones();
        }
        closed
    }

    #[inline(always)]
    fn push(self) -> u32 {
        for (word, &bits) in self.frontier.iter().enumerate() {
            let mut left = bits;
            while left != 0 {
                let parent = self.map.of(64 * word + left.trailing_zeros() as usize);
                self.next[parent / 64] |= 1 << (parent % 64);
                left &= left - 1;
            }
        }
        0
    }
}
