//! The index functions of tile tables, from scratch and move by move.
//!
//! Each is a number with a digit for each tile, the first tile's most significant. A digit is the
//! tile's cell (sparse), that less the earlier tiles on lower cells (compact), or the count of
//! later tiles on lower cells (region). So a move changes the index by the tile's own stride, and
//! by a fixed amount for each tile whose cell it passes.

use std::sync::Arc;

use super::grid::Cells;
use super::pattern::{Blank, MAX_TILES, Mapping, Pattern};
use super::regions::Regions;

/// How many placings [`Indexer::ranks`] takes at once.
pub(super) const LANES: usize = 64;

/// The ways to put `tiles` tiles on `cells` cells, as far as a `u128` counts.
pub fn arrangements(cells: usize, tiles: usize) -> u128 {
    (0..tiles).fold(1, |count: u128, placed| count.saturating_mul((cells - placed) as u128))
}

/// Where a pattern's tiles are, in the forms that the index needs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Key {
    /// Each tile's cell, a byte each.
    places: [u64; 2],
    occupied: Cells,
    /// The number that the tiles' digits make.
    pub(super) rank: u64,
}

impl Key {
    /// The cells that the tiles are on.
    #[inline(always)]
    pub fn occupied(&self) -> Cells {
        self.occupied
    }

    /// The cell of the pattern's `tile`-th tile.
    #[inline(always)]
    pub fn cell(&self, tile: usize) -> u8 {
        (self.places[tile / 8 % 2] >> (tile % 8 * 8)) as u8
    }
}

/// How the blank joins the tiles' number.
#[derive(Clone, Debug)]
enum Finish {
    Nothing,
    CompactCell { free: u64 },
    SparseCell { cells: u64 },
    Region { regions: Arc<Regions>, orders: u64 },
}

/// What a move of one tile adds to the number, modulo 2^64.
#[derive(Clone, Debug)]
struct Digit {
    /// For each cell that it goes forward.
    stride: u64,
    /// For going forward past a set of the first eight tiles, and of the others.
    passing: [[u64; 256]; 2],
}

/// Moves one tile of a key.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stepper<'a> {
    digit: &'a Digit,
    /// The lowest bit of its byte in a key's places.
    weights: [u64; 2],
    /// 1, or 0 for a tile that is not the pattern's.
    own: u64,
    /// Whether the pattern has over eight tiles.
    wide: bool,
}

impl Stepper<'_> {
    /// For a tile that is not the pattern's, and leaves a key as it is.
    pub const IDLE: Self =
        Self { digit: &Digit { stride: 0, passing: [[0; 256]; 2] }, weights: [0; 2], own: 0, wide: true };

    #[inline(always)]
    pub fn apply(&self, key: &Key, from: u8, to: u8) -> Key {
        let passed = |half: usize| {
            let between = above(key.places[half], from) ^ above(key.places[half], to);
            // The multiplication gathers the top bit of each byte into the top byte.
            self.digit.passing[half][(between.wrapping_mul(0x0002_0408_1020_4081) >> 56) as usize]
        };
        let place = |half: usize| key.places[half] ^ (u64::from(from ^ to) * self.weights[half]);
        let (passing, upper) = if self.wide { (passed(0).wrapping_add(passed(1)), place(1)) } else { (passed(0), 0) };
        let steps = i64::from(to) - i64::from(from);
        let forward =
            (steps as u64).wrapping_mul(self.digit.stride).wrapping_add(passing.wrapping_mul((steps >> 63 | 1) as u64));
        Key {
            places: [place(0), upper],
            occupied: key.occupied ^ self.own << from ^ self.own << to,
            rank: key.rank.wrapping_add(forward),
        }
    }
}

/// One pattern's index function.
#[derive(Clone, Debug)]
pub struct Indexer {
    digits: Vec<Digit>,
    weights: [u64; MAX_TILES],
    mapping: Option<Mapping>,
    finish: Finish,
    entries: u64,
}

impl Indexer {
    /// The index function of `pattern`, unless it has over 2^56 entries. A pattern that keeps the
    /// blank's region needs the `regions` of its size.
    pub fn new(pattern: &Pattern, regions: impl FnOnce() -> Option<Arc<Regions>>) -> Option<Self> {
        let (cells, tiles) = (pattern.grid.cells(), pattern.tiles());
        let mapping = (pattern.blank != Blank::Region).then_some(pattern.mapping);
        let choices_after = |placed: usize| match mapping {
            Some(Mapping::Compact) => arrangements(cells - placed, tiles - placed),
            Some(Mapping::Sparse) => (cells as u128).pow((tiles - placed) as u32),
            None => arrangements(tiles - placed, tiles - placed),
        };
        let (finish, blanks) = match (pattern.blank, pattern.mapping) {
            (Blank::Compressed, _) => (Finish::Nothing, 1),
            (Blank::Cell, Mapping::Compact) => {
                (Finish::CompactCell { free: (cells - tiles) as u64 }, (cells - tiles) as u64)
            }
            (Blank::Cell, Mapping::Sparse) => (Finish::SparseCell { cells: cells as u64 }, cells as u64),
            (Blank::Region, _) => {
                let regions = regions()?;
                let count = regions.count();
                (Finish::Region { regions, orders: choices_after(0) as u64 }, count)
            }
        };
        let entries =
            u64::try_from(choices_after(0) * u128::from(blanks)).ok().filter(|&entries| entries <= 1 << 56)?;
        let weights: [u64; MAX_TILES] =
            std::array::from_fn(|tile| if tile < tiles { choices_after(tile + 1) as u64 } else { 0 });
        let pass = |tile: usize, other: usize| match mapping {
            _ if other == tile || other >= tiles => 0,
            Some(Mapping::Sparse) => 0,
            Some(Mapping::Compact) if other < tile => weights[tile].wrapping_neg(),
            Some(Mapping::Compact) => weights[other],
            None if other < tile => weights[other].wrapping_neg(),
            None => weights[tile],
        };
        let digit = |tile: usize| Digit {
            stride: if mapping.is_some() { weights[tile] } else { 0 },
            passing: [0, 8].map(|first| {
                let mut sums = [0_u64; 256];
                for set in 1..256_usize {
                    sums[set] = sums[set & (set - 1)].wrapping_add(pass(tile, first + set.trailing_zeros() as usize));
                }
                sums
            }),
        };
        Some(Self { digits: (0..tiles).map(digit).collect(), weights, mapping, finish, entries })
    }

    /// The count of entries.
    pub fn entries(&self) -> u64 {
        self.entries
    }

    /// What one unit of the `tile`-th tile's digit adds to the tiles' number.
    pub fn weight(&self, tile: usize) -> u64 {
        self.weights[tile]
    }

    /// The key of tiles on these distinct `cells`.
    #[inline]
    pub fn key(&self, cells: impl Iterator<Item = u8>) -> Key {
        let mut key = Key::default();
        let mut tiles = 0;
        for (cell, weight) in cells.zip(self.weights) {
            let digit = match self.mapping {
                Some(Mapping::Compact) => u64::from(cell) + self.count_above(&key, cell) - tiles,
                _ => u64::from(cell),
            };
            key.rank += digit * weight;
            key.places[tiles as usize / 8 % 2] |= u64::from(cell) << (tiles % 8 * 8);
            key.occupied |= 1 << cell;
            tiles += 1;
        }
        if self.mapping.is_none() {
            let later_below =
                |tile| (tile + 1..tiles as usize).filter(|&other| key.cell(other) < key.cell(tile)).count();
            key.rank = (0..tiles as usize).map(|tile| later_below(tile) as u64 * self.weights[tile]).sum();
        }
        key
    }

    /// The numbers of many placings, given each tile's cell in each. Not for a table of regions.
    #[inline]
    pub(super) fn ranks(&self, cells: &[[u8; LANES]]) -> [u64; LANES] {
        let mut ranks = [0; LANES];
        for (tile, (own, weight)) in cells.iter().zip(self.weights).enumerate() {
            let mut digits = *own;
            for earlier in cells[..tile].iter().filter(|_| self.mapping == Some(Mapping::Compact)) {
                (0..LANES)
                    .for_each(|lane| digits[lane] = digits[lane].wrapping_sub((earlier[lane] < own[lane]).into()));
            }
            ranks.iter_mut().zip(digits).for_each(|(rank, digit)| *rank += u64::from(digit) * weight);
        }
        ranks
    }

    /// The key after the `tile`-th tile has gone from its cell `from` to the free cell `to`.
    #[inline(always)]
    pub fn moved(&self, key: &Key, tile: usize, from: u8, to: u8) -> Key {
        self.stepper(tile).apply(key, from, to)
    }

    /// What the moves of the `tile`-th tile do to a key.
    #[inline(always)]
    pub(super) fn stepper(&self, tile: usize) -> Stepper<'_> {
        let weight = 1 << (tile % 8 * 8);
        Stepper {
            digit: &self.digits[tile],
            weights: if tile < 8 { [weight, 0] } else { [0, weight] },
            own: 1,
            wide: self.digits.len() > 8,
        }
    }

    /// The entry for a key, with the blank on the free cell `blank`.
    #[inline(always)]
    pub fn entry(&self, key: &Key, blank: u8) -> u64 {
        match &self.finish {
            Finish::Nothing => key.rank,
            Finish::Region { regions, orders } => {
                u64::from(regions.number(regions.rank(key.occupied), blank)) * orders + key.rank
            }
            Finish::SparseCell { cells } => key.rank * cells + u64::from(blank),
            Finish::CompactCell { free } => {
                key.rank * free + u64::from(blank) + self.count_above(key, blank) - self.digits.len() as u64
            }
        }
    }

    /// The regions and the count of orders, for a caller who wants to find an entry in two steps.
    pub(super) fn regions(&self) -> Option<(&Regions, u64)> {
        match &self.finish {
            Finish::Region { regions, orders } => Some((regions, *orders)),
            _ => None,
        }
    }

    /// Whether the blank's cell is the last digit of an entry.
    pub(super) fn ends_in_cell(&self) -> bool {
        matches!(self.finish, Finish::CompactCell { .. } | Finish::SparseCell { .. })
    }

    /// How many of a key's tiles are on higher cells than `cell`.
    #[inline(always)]
    fn count_above(&self, key: &Key, cell: u8) -> u64 {
        let upper = if self.digits.len() <= 8 { 0 } else { above(key.places[1], cell) >> 7 };
        ((above(key.places[0], cell) >> 7) + upper).wrapping_mul(EACH_BYTE) >> 56
    }
}

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// The top bit of each byte of `places` that is greater than `cell`.
#[inline(always)]
fn above(places: u64, cell: u8) -> u64 {
    (places + u64::from(127 - cell) * EACH_BYTE) & EACH_BYTE << 7
}
