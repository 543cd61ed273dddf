//! Numbers for the sets of occupied cells, and for the regions that each set leaves the blank.

use super::grid::{Cells, Grid, MAX_CELLS, cells_of};
use super::pattern::MAX_TILES;
use crate::memory::{self, Memory};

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
    pub fn term(&self, cell: u8, below: usize) -> u64 {
        self.choose[usize::from(cell)][below + 1]
    }

    /// A set's number.
    #[inline(always)]
    pub fn rank(&self, set: Cells) -> u64 {
        cells_of(set).enumerate().map(|(below, cell)| self.term(cell, below)).sum()
    }

    /// The set with this number.
    pub fn unrank(&self, mut rank: u64) -> Cells {
        let (mut set, mut cell) = (0, self.cells);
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
    pub fn range(&self, ranks: std::ops::Range<u64>) -> impl Iterator<Item = Cells> + use<> {
        let mut next = if ranks.is_empty() { 0 } else { self.unrank(ranks.start) };
        ranks.map(move |_| {
            // The lowest run of ones gives its top bit to the next place, and the rest drop to 0.
            let set = next;
            let carried = set.wrapping_add(set & set.wrapping_neg());
            next = carried | ((set ^ carried) >> 2).unbounded_shr(set.trailing_zeros());
            set
        })
    }
}

/// Numbers every region of every set: by set, then by the region's lowest cell.
#[derive(Debug)]
pub struct Regions {
    sets: Sets,
    /// A row for each set: its first region's number in four bytes, then a nibble for each cell
    /// that says which of the set's regions the cell is in. One more row holds the count.
    rows: Memory,
    row_bytes: usize,
    count: u32,
    /// On a small board, what the lower and the upper half of a set add to its number.
    halves: Option<(u32, Vec<u32>, Vec<u32>)>,
}

impl Regions {
    /// Finds the regions that `tiles` tiles can leave, unless they are too many to number.
    pub fn new(grid: Grid, tiles: usize) -> Option<Self> {
        let sets = Sets::new(grid.cells(), tiles);
        let row_bytes = 4 + grid.cells().div_ceil(2);
        let mut rows = Memory::zeroed(u64::from(u32::try_from(sets.count() + 1).ok()?) * row_bytes as u64).ok()?;
        let mut count = 0_u32;
        for (set, row) in sets.range(0..sets.count()).zip(rows.chunks_exact_mut(row_bytes)) {
            row[..4].copy_from_slice(&count.to_le_bytes());
            for (number, region) in grid.regions(set).enumerate() {
                count = count.checked_add(1).filter(|_| number < 16)?;
                for cell in cells_of(if number == 0 { 0 } else { region }) {
                    row[4 + usize::from(cell / 2)] |= (number as u8) << (cell % 2 * 4);
                }
            }
        }
        rows[sets.count() as usize * row_bytes..][..4].copy_from_slice(&count.to_le_bytes());
        let halves = (grid.cells() <= 36).then(|| {
            let split = grid.cells() as u32 / 2;
            let part = |set: Cells, below: usize| -> u32 {
                let terms = cells_of(set).zip(below..tiles).map(|(cell, below)| sets.term(cell, below));
                terms.sum::<u64>() as u32
            };
            let upper = |half: Cells| part(half << split, tiles.saturating_sub(half.count_ones() as usize));
            (split, (0..1 << split).map(|half| part(half, 0)).collect(), (0..=grid.all() >> split).map(upper).collect())
        });
        Some(Self { sets, rows, row_bytes, count, halves })
    }

    /// The count of regions over all sets.
    pub fn count(&self) -> u64 {
        self.count.into()
    }

    /// A set's number.
    #[inline(always)]
    pub fn rank(&self, set: Cells) -> usize {
        match &self.halves {
            Some((split, lower, upper)) => {
                (lower[set as usize & (lower.len() - 1)] + upper[(set >> split) as usize]) as usize
            }
            None => self.sets.rank(set) as usize,
        }
    }

    /// The number of the first region of the set with this number.
    #[inline(always)]
    pub fn first(&self, rank: usize) -> u32 {
        let row = &self.rows[rank * self.row_bytes..][..4];
        u32::from_le_bytes([row[0], row[1], row[2], row[3]])
    }

    /// Which of that set's regions holds the free `cell`.
    #[inline(always)]
    pub fn holding(&self, rank: usize, cell: u8) -> u32 {
        u32::from(self.rows[rank * self.row_bytes + 4 + usize::from(cell / 2)] >> (cell % 2 * 4) & 15)
    }

    /// The number of that region.
    #[inline(always)]
    pub fn number(&self, rank: usize, cell: u8) -> u32 {
        self.first(rank) + self.holding(rank, cell)
    }

    /// Starts to load what is known of a set, and returns its number.
    #[inline(always)]
    pub(super) fn prefetch(&self, set: Cells) -> usize {
        let rank = self.rank(set);
        memory::prefetch(&self.rows, rank * self.row_bytes);
        memory::prefetch(&self.rows, (rank + 1) * self.row_bytes - 1);
        rank
    }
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
                assert_eq!(
                    (set.count_ones() as usize, sets.rank(set), sets.unrank(rank as u64)),
                    (size, rank as u64, set)
                );
            }
        }
    }

    #[test]
    fn six_tiles_on_five_by_five_leave_the_published_count_of_regions() {
        assert_eq!(Regions::new(Grid::new(5, 5).unwrap(), 6).unwrap().count() * 720, 181_008_000);
    }
}
