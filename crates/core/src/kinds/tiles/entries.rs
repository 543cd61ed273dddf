//! The entries of a tile table as they are stored: where each is, and what its code means.

use std::sync::Arc;

use super::grid::{Grid, MAX_CELLS};
use super::index::{Indexer, arrangements};
use super::key::Key;
use super::pattern::{Cost, Pattern};
use super::regions::Regions;
use crate::error::ensure_sound;
use crate::format::Encoding;
use crate::{Error, Result, Table};

/// A table whose header has been checked against its pattern.
#[derive(Debug)]
pub(super) struct Entries {
    pub table: Table,
    pub pattern: Pattern,
    pub indexer: Indexer,
    pub coding: Coding,
    /// For each tile, its distance from home on each cell.
    pub distances: Vec<[u8; MAX_CELLS]>,
}

impl Entries {
    pub fn new(table: Table, regions: &mut SharedRegions) -> Result<Self> {
        let header = table.header();
        let pattern = Pattern::of_table(header)?;
        let grid = pattern.grid;
        // The work below is in proportion to the table that is really there.
        header.check_entries(header.entries)?;
        let placings = arrangements(grid.cells(), pattern.tiles());
        ensure_sound!(placings <= header.entries.into(), "it has too few entries for its pattern");
        let Some(indexer) = Indexer::new(&pattern, || regions.of(grid, pattern.tiles())) else {
            return Err(Error::damaged("its pattern is too large to index"));
        };
        header.check_entries(indexer.entries())?;
        let coding = Coding::new(header.encoding, pattern.cost);
        let distances = pattern.home_cells().into_iter().map(|home| grid.distances(home)).collect();
        Ok(Self { table, pattern, indexer, coding, distances })
    }

    /// The code of a key's entry, with the blank on `blank`.
    #[inline(always)]
    pub fn code(&self, key: &Key, blank: u8) -> u32 {
        self.coding.encoding.read(self.table.padded_payload(), self.indexer.entry(key, blank))
    }

    /// The sum of the distances of a key's tiles from home.
    #[inline(always)]
    pub fn manhattan(&self, key: &Key) -> u32 {
        let mut sum = 0;
        for (tile, distances) in self.distances.iter().enumerate() {
            sum += u32::from(distances[usize::from(key.cell(tile)) % MAX_CELLS]);
        }
        sum
    }
}

/// How an entry's code gives its cost: `code * scale + manhattan * manhattan_scale`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coding {
    pub encoding: Encoding,
    pub scale: u32,
    pub manhattan_scale: u32,
}

impl Coding {
    /// A narrow code of an additive table is half the excess over Manhattan distance. Any other is the cost.
    fn new(encoding: Encoding, cost: Cost) -> Self {
        if cost == Cost::Pattern && encoding <= Encoding::Nibble {
            Self { encoding, scale: 2, manhattan_scale: 1 }
        } else {
            Self { encoding, scale: 1, manhattan_scale: 0 }
        }
    }

    /// The cost that a code stands for, unless it is one bit or means "no solution".
    #[inline(always)]
    pub fn cost(self, code: u32, manhattan: u32) -> u32 {
        code * self.scale + manhattan * self.manhattan_scale
    }
}

/// The regions found so far, which tables of as many tiles on the same board share.
#[derive(Default)]
pub(super) struct SharedRegions(Vec<KnownRegions>);

struct KnownRegions {
    grid: Grid,
    tiles: usize,
    regions: Arc<Regions>,
}

impl SharedRegions {
    /// The regions that `tiles` tiles can leave, unless they are too many to number.
    fn of(&mut self, grid: Grid, tiles: usize) -> Option<Arc<Regions>> {
        if let Some(known) = self.0.iter().find(|known| known.grid == grid && known.tiles == tiles) {
            return Some(known.regions.clone());
        }
        let regions = Arc::new(Regions::new(grid, tiles)?);
        self.0.push(KnownRegions { grid, tiles, regions: regions.clone() });
        Some(regions)
    }
}
