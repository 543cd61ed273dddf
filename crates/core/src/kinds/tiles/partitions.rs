//! Statically partitioned databases: the largest of some sums of table lookups (paper, 2.4).

use std::sync::Arc;

use super::grid::{MAX_CELLS, Symmetry};
use super::layout::{GroupLayout, PartitionLayout};
use super::pattern::{Blank, Cost, MAX_TILES, Pattern};
use super::puzzle::{Board, Puzzle};
use super::table::PatternTable;
use crate::{Result, Table};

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
    fn new(puzzle: &Puzzle, layout: &GroupLayout, table: Arc<PatternTable>) -> Self {
        Self::turning(puzzle, layout.tiles.clone(), table, |cell| puzzle.grid().image(layout.symmetry, cell))
    }

    fn turning(puzzle: &Puzzle, tiles: Vec<u8>, table: Arc<PatternTable>, turn: impl Fn(u8) -> u8) -> Self {
        let turned = std::array::from_fn(|cell| if cell < puzzle.grid().cells() { turn(cell as u8) } else { 0 });
        let mut order = tiles.clone();
        order.sort_unstable_by_key(|&tile| turn(puzzle.home(tile)));
        Self { tiles, table, order, turned }
    }

    /// The group whose homes are this one's mirror image, on the same table.
    fn reflected(&self, puzzle: &Puzzle) -> Self {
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
    fn cost_on(&self, cells: &[u8; MAX_CELLS]) -> Option<u32> {
        self.table.cost_of(self.turned_cells(cells), self.turn(cells[0]))
    }

    /// The table's cells for its tiles, given the cell of every tile.
    #[inline(always)]
    pub(super) fn turned_cells(&self, cells: &[u8; MAX_CELLS]) -> impl Iterator<Item = u8> {
        self.order.iter().take(MAX_TILES).map(|&tile| self.turn(cells[usize::from(tile) % MAX_CELLS]))
    }

    /// The table's cell for one of the puzzle's.
    #[inline(always)]
    pub fn turn(&self, cell: u8) -> u8 {
        self.turned[usize::from(cell) % MAX_CELLS]
    }

    /// The table, and the puzzle's tile for each of the table's.
    pub fn parts(&self) -> (&PatternTable, &[u8]) {
        (&self.table, &self.order)
    }
}

/// Groups whose values add up: a partition or its mirror image.
#[derive(Debug)]
pub(super) struct Sum {
    pub groups: Vec<Group>,
    /// The tiles in no group, which add their Manhattan distance.
    pub loose: Vec<u8>,
}

impl Sum {
    fn new(puzzle: &Puzzle, groups: Vec<Group>) -> Self {
        let additive = groups.iter().all(|group| group.table.pattern.cost == Cost::Pattern);
        let ungrouped = |tile: &u8| additive && groups.iter().all(|group| !group.tiles.contains(tile));
        let loose = (1..puzzle.grid().cells() as u8).filter(ungrouped).collect();
        Self { groups, loose }
    }

    #[inline]
    pub fn loose_distance(&self, puzzle: &Puzzle, cells: &[u8; MAX_CELLS]) -> u32 {
        self.loose.iter().map(|&tile| u32::from(puzzle.distance(tile, cells[usize::from(tile)]))).sum()
    }
}

#[derive(Debug)]
pub(super) struct Partitions {
    /// Every group that the spec lists.
    pub groups: Vec<Group>,
    pub sums: Vec<Sum>,
}

impl Partitions {
    pub fn new(puzzle: &Puzzle, layouts: &[PartitionLayout], tables: &[Table]) -> Result<Self> {
        let (mut all, mut sums, mut regions) = (Vec::<Group>::new(), Vec::new(), Vec::new());
        for partition in layouts {
            let first = all.len();
            for layout in &partition.groups {
                let table = &tables[all.len()];
                let table = match all.iter().find(|group| group.table.table.id() == table.id()) {
                    Some(twin) => twin.table.clone(),
                    None => Arc::new(PatternTable::sharing(table.clone(), &mut regions)?),
                };
                all.push(Group::new(puzzle, layout, table));
            }
            sums.push(Sum::new(puzzle, all[first..].to_vec()));
            if partition.reflect {
                sums.push(Sum::new(puzzle, all[first..].iter().map(|group| group.reflected(puzzle)).collect()));
            }
        }
        Ok(Self { groups: all, sums })
    }

    pub fn estimate(&self, puzzle: &Puzzle, board: &Board) -> u32 {
        let cells = board.cells();
        // A solvable board's patterns all have solutions.
        let costs = |sum: &Sum| sum.groups.iter().map(|group| group.cost_on(&cells).unwrap_or(0)).sum::<u32>();
        self.sums.iter().map(|sum| costs(sum) + sum.loose_distance(puzzle, &cells)).max().unwrap_or(0)
    }

    /// Compressing the blank loses nothing where only one cell is free.
    pub fn is_consistent(&self) -> bool {
        let exact =
            |pattern: &Pattern| pattern.blank != Blank::Compressed || pattern.tiles() + 1 == pattern.grid.cells();
        self.groups.iter().all(|group| exact(&group.table.pattern))
    }
}
