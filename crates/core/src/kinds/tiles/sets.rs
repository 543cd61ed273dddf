//! Numbers for the sets of occupied cells, in the combinatorial number system.

use std::ops::Range;

use super::grid::{Cells, MAX_CELLS, cells_of, only_lowest};
use super::pattern::MAX_TILES;

/// All sets of so many cells, numbered in ascending order of their bits.
#[derive(Clone, Debug)]
pub struct Sets {
    cells: usize,
    size: usize,
    /// `choose[n][k]` is the binomial coefficient.
    choose: Box<[[u64; MAX_TILES + 1]; MAX_CELLS + 1]>,
}

impl Sets {
    /// The sets of `size` among `cells` cells.
    pub fn new(cells: usize, size: usize) -> Self {
        let mut choose = Box::new([[0; MAX_TILES + 1]; MAX_CELLS + 1]);
        for n in 0..=MAX_CELLS {
            choose[n][0] = 1;
            for k in 1..=MAX_TILES.min(n) {
                choose[n][k] = choose[n - 1][k - 1] + choose[n - 1][k];
            }
        }
        Self { cells, size, choose }
    }

    /// How many there are.
    pub fn count(&self) -> u64 {
        self.choose[self.cells][self.size]
    }

    /// What `cell` adds to a set's number when `below` of the set's cells are lower.
    #[inline(always)]
    fn term(&self, cell: u8, below: usize) -> u64 {
        self.choose[usize::from(cell)][below + 1]
    }

    /// A set's number.
    #[inline(always)]
    pub fn rank(&self, set: Cells) -> u64 {
        cells_of(set).enumerate().map(|(below, cell)| self.term(cell, below)).sum()
    }

    /// What `part` adds to a set's number when `below` of the set's cells are lower than all of it.
    pub(super) fn partial_rank(&self, part: Cells, below: usize) -> u64 {
        cells_of(part).zip(below..self.size).map(|(cell, below)| self.term(cell, below)).sum()
    }

    /// The set with this number.
    pub fn unrank(&self, mut rank: u64) -> Cells {
        let mut set = 0;
        let mut cell = self.cells;
        for size in (1..=self.size).rev() {
            while self.choose[cell][size] > rank {
                cell -= 1;
            }
            rank -= self.choose[cell][size];
            set |= 1 << cell;
        }
        set
    }

    /// The sets with these numbers, in order.
    pub fn range(&self, ranks: Range<u64>) -> impl Iterator<Item = Cells> + use<> {
        let mut next = if ranks.is_empty() { 0 } else { self.unrank(ranks.start) };
        ranks.map(move |_| {
            let set = next;
            next = next_set(set);
            set
        })
    }
}

/// The next higher set of as many cells. Adding the lowest bit carries the lowest run of ones into
/// the next place, and the rest of that run drops to the bottom.
#[inline(always)]
fn next_set(set: Cells) -> Cells {
    let carried = set.wrapping_add(only_lowest(set));
    let rest_of_run = ((set ^ carried) >> 2).unbounded_shr(set.trailing_zeros());
    carried | rest_of_run
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_come_in_ascending_order_and_rank_back() {
        for (cells, size) in [(4, 0), (4, 1), (9, 4), (12, 11), (64, 2)] {
            let sets = Sets::new(cells, size);
            let all: Vec<_> = sets.range(0..sets.count()).collect();
            assert!(all.is_sorted_by(|a, b| a < b));
            for (rank, &set) in all.iter().enumerate() {
                assert_eq!(set.count_ones() as usize, size);
                assert_eq!(sets.rank(set), rank as u64);
                assert_eq!(sets.unrank(rank as u64), set);
            }
        }
    }
}
