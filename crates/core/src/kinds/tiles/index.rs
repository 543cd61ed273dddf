//! The index functions of tile tables, from scratch and move by move.
//!
//! The tiles' *rank* is a number with a digit for each tile, the first tile's most significant. A digit is the
//! tile's cell (sparse), that less the earlier tiles on lower cells (compact), or the count of
//! later tiles on lower cells (region). So a move changes the rank by the tile's own stride, and
//! by a fixed amount for each tile whose cell it passes. The rank and the blank give the *entry*.

use std::sync::Arc;

use super::grid::without_lowest;
use super::key::{Digit, Key, Stepper, TILE_SETS, TILES_PER_WORD, WORDS};
use super::pattern::{Blank, MAX_TILES, Mapping, Pattern};
use super::regions::Regions;

/// No table has more entries.
const MAX_ENTRIES: u128 = 1 << 56;

/// The ways to put `tiles` tiles on `cells` cells, as far as a `u128` counts.
pub fn arrangements(cells: usize, tiles: usize) -> u128 {
    let mut count = 1_u128;
    for placed in 0..tiles {
        count = count.saturating_mul((cells - placed) as u128);
    }
    count
}

/// What a tile's digit is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numbering {
    /// Its cell, less the earlier tiles on lower cells.
    Compact,
    /// Its cell.
    Sparse,
    /// The count of later tiles on lower cells. The region's number says which cells are occupied.
    Order,
}

impl Numbering {
    pub fn of(pattern: &Pattern) -> Self {
        match (pattern.blank, pattern.mapping) {
            (Blank::Region, _) => Self::Order,
            (Blank::Compressed | Blank::Cell, Mapping::Compact) => Self::Compact,
            (Blank::Compressed | Blank::Cell, Mapping::Sparse) => Self::Sparse,
        }
    }

    /// How many numbers the digits after the first `placed` can make.
    fn choices_after(self, pattern: &Pattern, placed: usize) -> u128 {
        let cells = pattern.grid.cells();
        let left = pattern.tiles() - placed;
        match self {
            Self::Compact => arrangements(cells - placed, left),
            Self::Sparse => (cells as u128).pow(left as u32),
            Self::Order => arrangements(left, left),
        }
    }

    /// What the moves of `tile` add to the rank, given the weight of each tile's digit.
    fn digit(self, weights: &[u64], tile: usize) -> Digit {
        let mut passing = [[0_u64; TILE_SETS]; WORDS];
        for (word, sums) in passing.iter_mut().enumerate() {
            for set in 1..TILE_SETS {
                let lowest = word * TILES_PER_WORD + set.trailing_zeros() as usize;
                let others = without_lowest(set as u64) as usize;
                sums[set] = sums[others].wrapping_add(self.passing(weights, tile, lowest));
            }
        }
        let stride = match self {
            Self::Compact | Self::Sparse => weights[tile],
            Self::Order => 0,
        };
        Digit { stride, passing }
    }

    /// What it adds to the rank, modulo 2^64, when `tile` goes forward past `other`.
    fn passing(self, weights: &[u64], tile: usize, other: usize) -> u64 {
        if other == tile || other >= weights.len() {
            return 0;
        }
        match self {
            Self::Sparse => 0,
            Self::Compact if other < tile => weights[tile].wrapping_neg(),
            Self::Compact => weights[other],
            Self::Order if other < tile => weights[other].wrapping_neg(),
            Self::Order => weights[tile],
        }
    }
}

/// How the blank joins the rank.
#[derive(Clone, Debug)]
enum BlankDigit {
    /// The rank is the entry.
    Absent,
    /// The last digit is its place among the `free` cells.
    CompactCell { free: u64 },
    /// The last digit is its cell.
    SparseCell { cells: u64 },
    /// The first digit is its region's number, and each region has so many `orders` of the tiles.
    Region { regions: Arc<Regions>, orders: u64 },
}

impl BlankDigit {
    /// How many values it takes.
    fn values(&self) -> u64 {
        match self {
            Self::Absent => 1,
            Self::CompactCell { free } => *free,
            Self::SparseCell { cells } => *cells,
            Self::Region { regions, .. } => regions.count(),
        }
    }
}

/// How the blank joins a key to give an entry, for a caller who finds a region's entry in two steps.
#[derive(Clone, Copy, Debug)]
pub(super) enum Lookup<'a> {
    /// The rank is the entry.
    Rank,
    /// The entry is the region's number times `orders`, plus the rank.
    Region { regions: &'a Regions, orders: u64 },
    /// [`Indexer::entry`] gives it, and loads nothing to do so.
    Cell(&'a Indexer),
}

/// One pattern's index function, which says where in its table each placing of its tiles is.
#[derive(Clone, Debug)]
pub struct Indexer {
    digits: Vec<Digit>,
    weights: [u64; MAX_TILES],
    numbering: Numbering,
    blank_digit: BlankDigit,
    entries: u64,
}

impl Indexer {
    /// The index function of `pattern`, unless it has over 2^56 entries. A pattern that keeps the
    /// blank's region needs the `regions` of its size.
    pub fn new(pattern: &Pattern, regions: impl FnOnce() -> Option<Arc<Regions>>) -> Option<Self> {
        let cells = pattern.grid.cells();
        let tiles = pattern.tiles();
        let numbering = Numbering::of(pattern);
        let ranks = numbering.choices_after(pattern, 0);
        let blank_digit = match (pattern.blank, pattern.mapping) {
            (Blank::Compressed, _) => BlankDigit::Absent,
            (Blank::Cell, Mapping::Compact) => BlankDigit::CompactCell { free: (cells - tiles) as u64 },
            (Blank::Cell, Mapping::Sparse) => BlankDigit::SparseCell { cells: cells as u64 },
            (Blank::Region, _) => BlankDigit::Region { regions: regions()?, orders: ranks as u64 },
        };
        let entries = ranks * u128::from(blank_digit.values());
        if entries > MAX_ENTRIES {
            return None;
        }
        let mut weights = [0; MAX_TILES];
        for (tile, weight) in weights.iter_mut().enumerate().take(tiles) {
            *weight = numbering.choices_after(pattern, tile + 1) as u64;
        }
        let digits = (0..tiles).map(|tile| numbering.digit(&weights[..tiles], tile)).collect();
        Some(Self { digits, weights, numbering, blank_digit, entries: entries as u64 })
    }

    /// The count of entries.
    pub fn entries(&self) -> u64 {
        self.entries
    }

    /// What one unit of the `tile`-th tile's digit adds to the rank.
    pub fn weight(&self, tile: usize) -> u64 {
        self.weights[tile]
    }

    /// The key of tiles on these distinct `cells`.
    #[inline]
    pub fn key(&self, cells: impl Iterator<Item = u8>) -> Key {
        let mut key = Key::default();
        let mut placed = 0;
        for (cell, weight) in cells.zip(self.weights) {
            let digit = match self.numbering {
                Numbering::Compact => self.free_below(&key, placed, cell),
                Numbering::Sparse | Numbering::Order => u64::from(cell),
            };
            key.rank += digit * weight;
            key.place(placed, cell);
            placed += 1;
        }
        // These digits depend on later tiles, so they are known only now.
        if self.numbering == Numbering::Order {
            key.rank = self.rank_of_order(&key, placed);
        }
        key
    }

    #[inline(always)]
    fn rank_of_order(&self, key: &Key, tiles: usize) -> u64 {
        let mut rank = 0;
        for tile in 0..tiles {
            let later_below = (tile + 1..tiles).filter(|&later| key.cell(later) < key.cell(tile)).count();
            rank += later_below as u64 * self.weights[tile];
        }
        rank
    }

    /// The key after the `tile`-th tile has gone from its cell `from` to the free cell `to`.
    #[inline(always)]
    pub fn moved(&self, key: &Key, tile: usize, from: u8, to: u8) -> Key {
        self.stepper(tile).apply(key, from, to)
    }

    /// What the moves of the `tile`-th tile do to a key.
    #[inline(always)]
    pub(super) fn stepper(&self, tile: usize) -> Stepper<'_> {
        Stepper::new(tile, &self.digits[tile], self.is_wide())
    }

    /// The entry for a key, with the blank on the free cell `blank`.
    #[inline(always)]
    pub fn entry(&self, key: &Key, blank: u8) -> u64 {
        match &self.blank_digit {
            BlankDigit::Absent => key.rank,
            BlankDigit::Region { regions, orders } => {
                let region = regions.number(regions.rank(key.occupied()), blank);
                u64::from(region) * orders + key.rank
            }
            BlankDigit::SparseCell { cells } => key.rank * cells + u64::from(blank),
            BlankDigit::CompactCell { free } => key.rank * free + self.free_below(key, self.digits.len(), blank),
        }
    }

    pub(super) fn lookup(&self) -> Lookup<'_> {
        match &self.blank_digit {
            BlankDigit::Absent => Lookup::Rank,
            BlankDigit::Region { regions, orders } => Lookup::Region { regions, orders: *orders },
            BlankDigit::CompactCell { .. } | BlankDigit::SparseCell { .. } => Lookup::Cell(self),
        }
    }

    /// How many free cells are lower than the free `cell`, in a key of so many `tiles`.
    #[inline(always)]
    fn free_below(&self, key: &Key, tiles: usize, cell: u8) -> u64 {
        u64::from(cell) + key.count_above(cell, self.is_wide()) - tiles as u64
    }

    /// Whether a key needs its second word.
    #[inline(always)]
    fn is_wide(&self) -> bool {
        self.digits.len() > TILES_PER_WORD
    }
}
