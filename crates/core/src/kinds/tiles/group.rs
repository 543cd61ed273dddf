//! A group of a puzzle's tiles, and how its cells are turned into those of the table that serves it.

use std::sync::Arc;

use super::entries::Entries;
use super::grid::{MAX_CELLS, Symmetry};
use super::layout::GroupLayout;
use super::pattern::MAX_TILES;
use super::puzzle::Puzzle;
use super::table::PatternTable;
use crate::Result;

/// Some of a puzzle's tiles, and the table of their costs.
///
/// ```
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
/// let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
/// let group = &database.tiles()?.groups()[0];
/// assert_eq!(group.tiles(), [1, 2, 3, 4]);
/// assert_eq!(group.cost(&[0, 1, 3, 4], 2)?, Some(2));
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Group {
    tiles: Vec<u8>,
    pub(super) table: Arc<PatternTable>,
    /// The puzzle's tile for each of the table's.
    pub(super) order: Vec<u8>,
    /// The table's cell for each of the puzzle's.
    pub(super) turned: [u8; MAX_CELLS],
}

impl Group {
    pub(super) fn new(puzzle: &Puzzle, layout: &GroupLayout, table: Arc<PatternTable>) -> Self {
        Self::turning(puzzle, layout.tiles.clone(), table, |cell| puzzle.grid().image(layout.symmetry, cell))
    }

    /// The group of `tiles`, given how to `turn` the puzzle's cells into the table's.
    fn turning(puzzle: &Puzzle, tiles: Vec<u8>, table: Arc<PatternTable>, turn: impl Fn(u8) -> u8) -> Self {
        let turned = std::array::from_fn(|cell| if cell < puzzle.grid().cells() { turn(cell as u8) } else { 0 });
        let mut tile_of_home = [None; MAX_CELLS];
        for &tile in &tiles {
            tile_of_home[usize::from(turn(puzzle.home(tile)))] = Some(tile);
        }
        let order = tile_of_home.into_iter().flatten().collect();
        Self { tiles, table, order, turned }
    }

    /// The group whose homes are this one's mirror image, on the same table.
    pub(super) fn reflected(&self, puzzle: &Puzzle) -> Self {
        let mirror = |cell| puzzle.grid().image(Symmetry::TRANSPOSE, cell);
        let mut tiles: Vec<u8> = self.tiles.iter().map(|&tile| puzzle.goal().tile(mirror(puzzle.home(tile)))).collect();
        tiles.sort_unstable();
        Self::turning(puzzle, tiles, self.table.clone(), |cell| self.turn(mirror(cell)))
    }

    /// The group's tiles, in ascending order.
    pub fn tiles(&self) -> &[u8] {
        &self.tiles
    }

    /// The cost of bringing the group's tiles home from these `cells`, in the order of
    /// [`tiles`](Self::tiles), with the blank on `blank`; `None` if no moves do it.
    pub fn cost(&self, cells: &[u8], blank: u8) -> Result<Option<u32>> {
        self.table.check(cells, blank)?;
        let mut of_tile = [0; MAX_CELLS];
        of_tile[0] = blank;
        for (&tile, &cell) in self.tiles.iter().zip(cells) {
            of_tile[usize::from(tile)] = cell;
        }
        Ok(self.cost_on(&of_tile))
    }

    /// The cost, given the cell of every tile.
    #[inline]
    pub(super) fn cost_on(&self, cells: &[u8; MAX_CELLS]) -> Option<u32> {
        self.table.cost_of(self.turned_cells(cells), self.turn(cells[0]))
    }

    /// The table's cells for its tiles, given the cell of every tile.
    #[inline(always)]
    pub(super) fn turned_cells(&self, cells: &[u8; MAX_CELLS]) -> impl Iterator<Item = u8> {
        self.order.iter().take(MAX_TILES).map(|&tile| self.turn(cells[usize::from(tile) % MAX_CELLS]))
    }

    /// For a builder: the table's cell for one of the puzzle's. The table may be that of a rotation or
    /// mirror image of the group.
    #[inline(always)]
    pub fn turn(&self, cell: u8) -> u8 {
        self.turned[usize::from(cell) % MAX_CELLS]
    }

    #[inline(always)]
    pub(super) fn entries(&self) -> &Entries {
        &self.table.entries
    }

    /// For a builder: the table, and the puzzle's tile for each of the table's, in the order of their homes.
    pub fn parts(&self) -> (&PatternTable, &[u8]) {
        (&self.table, &self.order)
    }
}
