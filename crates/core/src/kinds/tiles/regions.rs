//! Numbers for the regions that each set of occupied cells leaves the blank.

use super::grid::{Cells, Grid, cells_of};
use super::sets::Sets;
use crate::memory::{self, Memory};
use crate::vectors::{MOST_LANES, Vector};

/// The bytes at the start of a row, which hold the number of its set's first region.
const NUMBER_BYTES: usize = size_of::<u32>();
/// A nibble tells no more regions of one set apart.
const MAX_REGIONS_OF_SET: usize = 16;
/// On a larger board, the tables of [`Halves`] would be too large.
const MAX_CELLS_FOR_HALVES: usize = 36;

/// What the lower and the upper half of a set add to its number, so that two lookups rank it.
#[derive(Debug)]
struct Halves {
    /// The first cell of the upper half.
    split: u32,
    /// In little-endian words.
    lower: Vec<[u8; 4]>,
    upper: Vec<[u8; 4]>,
}

impl Halves {
    fn new(grid: Grid, sets: &Sets, tiles: usize) -> Self {
        let split = grid.cells() as u32 / 2;
        let lower = (0..1 << split).map(|half| (sets.partial_rank(half, 0) as u32).to_le_bytes()).collect();
        let upper_rank = |half: Cells| {
            // The tiles that are not in this half are below it.
            let below = tiles.saturating_sub(half.count_ones() as usize);
            (sets.partial_rank(half << split, below) as u32).to_le_bytes()
        };
        let upper = (0..=grid.all() >> split).map(upper_rank).collect();
        Self { split, lower, upper }
    }

    #[inline(always)]
    fn rank(&self, set: Cells) -> usize {
        // The length is a power of two, so one less is the mask of the lower half.
        let lower = self.lower[set as usize & (self.lower.len() - 1)];
        let upper = self.upper[(set >> self.split) as usize];
        (u32::from_le_bytes(lower) + u32::from_le_bytes(upper)) as usize
    }
}

/// Rounds a large size up, since Linux puts only a whole number of huge pages on their boundaries.
fn in_huge_pages(bytes: u64) -> u64 {
    const HUGE_PAGE: u64 = 2 << 20;
    if bytes < HUGE_PAGE / 2 { bytes } else { bytes.next_multiple_of(HUGE_PAGE) }
}

/// The byte of a row that holds a cell's nibble.
#[inline(always)]
fn nibble_byte(cell: u8) -> usize {
    NUMBER_BYTES + usize::from(cell / 2)
}

/// The lowest bit of a cell's nibble in that byte.
#[inline(always)]
fn nibble_shift(cell: u8) -> u8 {
    cell % 2 * 4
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
    /// Only on a small board.
    halves: Option<Halves>,
}

impl Regions {
    /// Finds the regions that `tiles` tiles can leave, unless they are too many to number.
    pub fn new(grid: Grid, tiles: usize) -> Option<Self> {
        let sets = Sets::new(grid.cells(), tiles);
        let row_bytes = NUMBER_BYTES + grid.cells().div_ceil(2);
        let row_count = u32::try_from(sets.count() + 1).ok()?;
        let mut rows = Memory::zeroed(in_huge_pages(u64::from(row_count) * row_bytes as u64)).ok()?;
        let mut count = 0_u32;
        for (set, row) in sets.range(0..sets.count()).zip(rows.chunks_exact_mut(row_bytes)) {
            row[..NUMBER_BYTES].copy_from_slice(&count.to_le_bytes());
            for (number, region) in grid.regions(set).enumerate() {
                if number >= MAX_REGIONS_OF_SET {
                    return None;
                }
                count = count.checked_add(1)?;
                // The first region's nibbles are zero already.
                if number > 0 {
                    for cell in cells_of(region) {
                        row[nibble_byte(cell)] |= (number as u8) << nibble_shift(cell);
                    }
                }
            }
        }
        let last_row = &mut rows[sets.count() as usize * row_bytes..];
        last_row[..NUMBER_BYTES].copy_from_slice(&count.to_le_bytes());
        let halves = (grid.cells() <= MAX_CELLS_FOR_HALVES).then(|| Halves::new(grid, &sets, tiles));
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
            Some(halves) => halves.rank(set),
            None => self.sets.rank(set) as usize,
        }
    }

    /// The number of the first region of the set with this number.
    #[inline(always)]
    pub fn first(&self, rank: usize) -> u32 {
        let row = &self.rows[rank * self.row_bytes..][..NUMBER_BYTES];
        u32::from_le_bytes([row[0], row[1], row[2], row[3]])
    }

    /// Which region of the set with this number holds the free `cell`, counted from the set's first.
    #[inline(always)]
    pub fn holding(&self, rank: usize, cell: u8) -> u32 {
        let byte = self.rows[rank * self.row_bytes + nibble_byte(cell)];
        u32::from((byte >> nibble_shift(cell)) & 0xf)
    }

    /// The number, among all regions, of the one that holds the free `cell` in the set with this number.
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

    /// Whether [`ranks`](Self::ranks) and [`numbers`](Self::numbers) can reach every row.
    pub(super) fn fits_vectors(&self) -> bool {
        u32::try_from(self.rows.len()).is_ok()
    }

    /// The number of the set in each lane, given a vector for each of its cells.
    #[inline(always)]
    pub(super) fn ranks<V: Vector>(&self, cells: &[V]) -> V {
        let split = self.halves.as_ref().map_or(u32::BITS, |halves| halves.split);
        let mut lower = V::splat(0);
        let mut upper = V::splat(0);
        for &cell in cells {
            lower = lower | cell.powers_of_two();
            upper = upper | (cell - V::splat(split)).powers_of_two();
        }
        if let Some(halves) = &self.halves {
            let lower = lower & V::splat((1 << split) - 1);
            return lower.gather::<4>(halves.lower.as_flattened()) + upper.gather::<4>(halves.upper.as_flattened());
        }
        let mut ranks = [0; MOST_LANES];
        let mut uppers = [0; MOST_LANES];
        lower.store(&mut ranks, 0);
        upper.store(&mut uppers, 0);
        for (rank, upper) in ranks.iter_mut().zip(uppers).take(V::LANES) {
            *rank = self.sets.rank(u64::from(upper) << split | u64::from(*rank)) as u32;
        }
        V::load(&ranks, 0)
    }

    /// Starts to load the rows of the sets with these numbers.
    #[inline(always)]
    pub(super) fn prefetch_rows(&self, ranks: &[u32]) {
        for &rank in ranks {
            memory::prefetch(&self.rows, rank as usize * self.row_bytes + NUMBER_BYTES);
        }
    }

    /// The [`number`](Self::number) for each lane's set and free cell.
    #[inline(always)]
    pub(super) fn numbers<V: Vector>(&self, ranks: V, cells: V) -> V {
        let rows = ranks * V::splat(self.row_bytes as u32);
        // The last row is there to read past the one before it.
        let nibbles = (rows + V::splat(NUMBER_BYTES as u32) + (cells >> 1)).gather::<1>(&self.rows);
        rows.gather::<1>(&self.rows) + ((nibbles >> ((cells & V::splat(1)) << 2)) & V::splat(0xf))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn six_tiles_on_five_by_five_leave_the_published_count_of_regions() {
        assert_eq!(Regions::new(Grid::new(5, 5).unwrap(), 6).unwrap().count() * 720, 181_008_000);
    }
}
