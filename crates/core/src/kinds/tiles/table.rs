//! The costs of one pattern, read from its table.

use std::sync::atomic::AtomicU16;

use super::descent;
use super::entries::{Entries, SharedRegions};
use super::grid::mask_of;
use super::index::Indexer;
use super::key::Key;
use super::pattern::Pattern;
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
    pub(super) entries: Entries,
    homes: Vec<u8>,
}

impl PatternTable {
    /// Reads `table` as a table of sliding tiles.
    pub fn new(table: Table) -> Result<Self> {
        Self::sharing(table, &mut SharedRegions::default())
    }

    /// Takes the pattern's regions from `regions`, or adds them to it.
    pub(super) fn sharing(table: Table, regions: &mut SharedRegions) -> Result<Self> {
        let entries = Entries::new(table, regions)?;
        let homes = entries.pattern.home_cells();
        Ok(Self { entries, homes })
    }

    /// The cell where each of the pattern's tiles belongs.
    pub fn homes(&self) -> &[u8] {
        &self.homes
    }

    /// A cell where the blank may be in the goal.
    pub fn blank_home(&self) -> u8 {
        self.entries.pattern.blank_home
    }

    /// The cost of bringing home the tiles that are on `cells`, in the order of their homes, with
    /// the blank on `blank`; `None` if no moves do it.
    pub fn cost(&self, cells: &[u8], blank: u8) -> Result<Option<u32>> {
        self.check(cells, blank)?;
        Ok(self.cost_of(cells.iter().copied(), blank))
    }

    /// Refuses anything but a cell for each tile and another for the blank.
    pub(super) fn check(&self, cells: &[u8], blank: u8) -> Result<()> {
        let tiles = self.homes.len();
        let board = self.entries.pattern.grid.cells();
        if cells.len() != tiles {
            return Err(Error::state(format!("the pattern has {tiles} tiles, and {} cells are given", cells.len())));
        }
        if let Some(cell) = cells.iter().chain([&blank]).find(|&&cell| usize::from(cell) >= board) {
            return Err(Error::state(format!("cell {cell} is not on a board of {board} cells")));
        }
        let taken = mask_of(cells) | (1 << blank);
        if taken.count_ones() as usize <= tiles {
            return Err(Error::state("two of the tiles and the blank are on one cell"));
        }
        Ok(())
    }

    /// [`cost`](Self::cost) for cells that are known to be sound.
    #[inline]
    pub(super) fn cost_of(&self, cells: impl Iterator<Item = u8>, blank: u8) -> Option<u32> {
        let key = self.entries.indexer.key(cells);
        self.cost_at(&key, self.manhattan(&key), blank)
    }

    /// For a builder: the cost for a key of this table's [`Indexer`], with the blank on the free cell
    /// `blank`; `None` if no moves solve it. `manhattan` must be the key's [`manhattan`](Self::manhattan).
    #[inline(always)]
    pub fn cost_at(&self, key: &Key, manhattan: u32, blank: u8) -> Option<u32> {
        let coding = self.entries.coding;
        if coding.encoding == Encoding::Bit {
            return descent::cost(&self.entries, key, blank);
        }
        let code = self.entries.code(key, blank);
        if code == coding.encoding.all_ones() {
            return None;
        }
        Some(coding.cost(code, manhattan))
    }

    /// For a builder: the sum of the distances of a key's tiles from home.
    #[inline(always)]
    pub fn manhattan(&self, key: &Key) -> u32 {
        self.entries.manhattan(key)
    }

    /// For a builder: the stored table, the pattern that its header describes, and that pattern's index function.
    pub fn parts(&self) -> (&Table, &Pattern, &Indexer) {
        (&self.entries.table, &self.entries.pattern, &self.entries.indexer)
    }
}

/// The cost of one entry of a table of bits, for a caller who wants them all. Each walk to the goal stops at
/// the first entry that `known` has, and fills in those it passed. `known` starts as a zero for each entry.
pub fn decode_all(table: &PatternTable, key: &Key, blank: u8, known: &[AtomicU16]) -> Option<u32> {
    descent::remembered_cost(&table.entries, key, blank, known)
}
