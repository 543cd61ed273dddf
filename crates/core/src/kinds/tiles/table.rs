//! The costs of one pattern, read from its table.

use std::sync::Arc;

use super::descent;
use super::grid::{MAX_CELLS, mask_of};
use super::index::{Indexer, Key, arrangements};
use super::pattern::{Cost, Pattern};
use super::regions::Regions;
use crate::error::ensure_sound;
use crate::format::Encoding;
use crate::{Error, Result, Table};

/// A table of sliding tiles, on its own.
///
/// Groups that are rotations or mirror images of each other share a table, so its tiles have no
/// numbers: they are known by their [homes](Self::homes). A database's [`Group`](super::Group)
/// does the turning for you.
///
/// ```
/// use pdbforge_loader::tiles::PatternTable;
///
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
/// # let id = pdbforge_loader::Database::open(store, "eight-4-4")?.tables()[0].id();
/// let bytes = std::fs::read(format!("{store}/{id}.zst"))?;
/// let table = PatternTable::new(pdbforge_loader::Table::from_bytes(bytes, id)?)?;
/// assert_eq!(table.cost(table.homes(), table.blank_home())?, Some(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct PatternTable {
    pub(super) table: Table,
    pub(super) pattern: Pattern,
    pub(super) indexer: Indexer,
    pub(super) code: Code,
    /// For each tile, its distance from home on each cell.
    pub(super) distances: Vec<[u8; MAX_CELLS]>,
    homes: Vec<u8>,
}

/// How an entry's code gives its cost: `code * scale + manhattan * offset`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Code {
    pub encoding: Encoding,
    pub scale: u32,
    pub offset: u32,
}

impl PatternTable {
    /// Reads `table` as a table of sliding tiles.
    pub fn new(table: Table) -> Result<Self> {
        Self::sharing(table, &mut Vec::new())
    }

    /// Takes the pattern's regions from `known`, or adds them to it.
    pub(super) fn sharing(table: Table, known: &mut Vec<(Pattern, Arc<Regions>)>) -> Result<Self> {
        let header = table.header();
        let pattern = Pattern::of_table(header)?;
        let (grid, tiles, encoding) = (pattern.grid, pattern.tiles(), header.encoding);
        // The work below is in proportion to the table that is really there.
        header.check_entries(header.entries)?;
        ensure_sound!(
            arrangements(grid.cells(), tiles) <= header.entries.into(),
            "it has too few entries for its pattern"
        );
        let regions = || match known.iter().find(|(other, _)| (other.grid, other.tiles()) == (grid, tiles)) {
            Some((_, regions)) => Some(regions.clone()),
            None => Regions::new(grid, tiles).map(Arc::new).inspect(|regions| known.push((pattern, regions.clone()))),
        };
        let indexer =
            Indexer::new(&pattern, regions).ok_or_else(|| Error::damaged("its pattern is too large to index"))?;
        header.check_entries(indexer.entries())?;
        let excess = pattern.cost == Cost::Pattern && encoding <= Encoding::Nibble;
        let code = Code { encoding, scale: 1 + u32::from(excess), offset: excess.into() };
        let homes = pattern.home_cells();
        let distances = homes.iter().map(|&home| grid.distances(home)).collect();
        Ok(Self { table, pattern, indexer, code, distances, homes })
    }

    /// The cell where each of the pattern's tiles belongs.
    pub fn homes(&self) -> &[u8] {
        &self.homes
    }

    /// A cell where the blank may be in the goal.
    pub fn blank_home(&self) -> u8 {
        self.pattern.blank_home
    }

    /// The cost of bringing home the tiles that are on `cells`, in the order of their homes, with
    /// the blank on `blank`; `None` if no moves do it.
    pub fn cost(&self, cells: &[u8], blank: u8) -> Result<Option<u32>> {
        self.check(cells, blank)?;
        Ok(self.cost_of(cells.iter().copied(), blank))
    }

    /// Refuses anything but a cell for each tile and another for the blank.
    pub(super) fn check(&self, cells: &[u8], blank: u8) -> Result<()> {
        let (tiles, board) = (self.homes.len(), self.pattern.grid.cells());
        if cells.len() != tiles {
            return Err(Error::state(format!("the pattern has {tiles} tiles, and {} cells are given", cells.len())));
        }
        if let Some(cell) = cells.iter().chain([&blank]).find(|&&cell| usize::from(cell) >= board) {
            return Err(Error::state(format!("cell {cell} is not on a board of {board} cells")));
        }
        if (mask_of(cells) | 1 << blank).count_ones() as usize <= tiles {
            return Err(Error::state("two of the tiles and the blank are on one cell"));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn cost_of(&self, cells: impl Iterator<Item = u8>, blank: u8) -> Option<u32> {
        let key = self.indexer.key(cells);
        self.cost_at(&key, self.manhattan(&key), blank)
    }

    /// The cost for a key whose tiles are `manhattan` steps from home.
    #[inline(always)]
    pub fn cost_at(&self, key: &Key, manhattan: u32, blank: u8) -> Option<u32> {
        let Code { encoding, scale, offset } = self.code;
        if encoding == Encoding::Bit {
            return descent::cost(self, key, blank);
        }
        let code = self.read(key, blank);
        (code != encoding.all_ones()).then(|| code * scale + manhattan * offset)
    }

    #[inline(always)]
    pub(super) fn read(&self, key: &Key, blank: u8) -> u32 {
        self.code.encoding.read(self.table.padded_payload(), self.indexer.entry(key, blank))
    }

    /// The sum of the distances of a key's tiles from home.
    #[inline(always)]
    pub fn manhattan(&self, key: &Key) -> u32 {
        let distance =
            |(tile, distances): (usize, &[u8; MAX_CELLS])| distances[usize::from(key.cell(tile)) % MAX_CELLS];
        self.distances.iter().enumerate().map(distance).map(u32::from).sum()
    }

    pub fn parts(&self) -> (&Table, &Pattern, &Indexer) {
        (&self.table, &self.pattern, &self.indexer)
    }
}
