//! A puzzle's size and goal, and boards that are known to be solvable.

use std::fmt;

use super::grid::{DIRECTIONS, Direction, Grid, MAX_CELLS, contains};
use crate::{Error, Result};

/// A size and a goal.
///
/// ```
/// let puzzle = pdbforge_loader::tiles::Puzzle::new(2, 2, &[1, 2, 3, 0])?;
/// assert_eq!(puzzle.manhattan(&puzzle.board(&[1, 2, 0, 3])?), 1);
/// assert!(puzzle.board(&[2, 1, 3, 0]).is_err());
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Puzzle {
    grid: Grid,
    goal: Board,
    /// For each tile, its cell in the goal.
    homes: [u8; MAX_CELLS],
    /// For each tile, its distance from home on each cell.
    pub(super) distances: Vec<[u8; MAX_CELLS]>,
    neighbours: [Neighbours; MAX_CELLS],
}

/// The cells next to one cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Neighbours {
    /// The cell in each direction.
    pub cells: [u8; DIRECTIONS],
    /// A bit for each direction that has one.
    pub legal: u8,
}

impl Neighbours {
    fn of(grid: Grid, cell: u8) -> Self {
        let mut neighbours = Self::default();
        for direction in Direction::ALL {
            if let Some(neighbour) = grid.neighbour(cell, direction) {
                neighbours.cells[direction as usize] = neighbour;
                neighbours.legal |= direction.bit();
            }
        }
        neighbours
    }
}

impl Puzzle {
    /// The puzzle whose `goal` has these tiles, row by row. A side has 2 to 8 cells.
    pub fn new(width: usize, height: usize, goal: &[u8]) -> Result<Self> {
        let Some(grid) = grid_of(width, height) else {
            return Err(Error::state(format!("a board has 2 to 8 cells each way, not {width}x{height}")));
        };
        let goal = Board::arranged(grid, goal)?;
        let homes = goal.cells();
        // The blank's moves are the tiles' own, so it has no distance to add.
        let mut distances = vec![[0; MAX_CELLS]];
        for &home in &homes[1..grid.cells()] {
            distances.push(grid.distances(home));
        }
        let neighbours = std::array::from_fn(|cell| Neighbours::of(grid, cell as u8));
        Ok(Self { grid, goal, homes, distances, neighbours })
    }

    /// The count of columns.
    pub fn width(&self) -> usize {
        self.grid.width().into()
    }

    /// The count of rows.
    pub fn height(&self) -> usize {
        self.grid.height().into()
    }

    /// The solved board.
    #[inline]
    pub fn goal(&self) -> &Board {
        &self.goal
    }

    /// The cell where `tile` belongs.
    #[inline]
    pub fn home(&self, tile: u8) -> u8 {
        self.homes[usize::from(tile) % MAX_CELLS]
    }

    /// The cell next to `cell`, unless that is off the board.
    #[inline(always)]
    pub fn neighbour(&self, cell: u8, direction: Direction) -> Option<u8> {
        let Neighbours { cells, legal } = self.neighbours(cell);
        contains((*legal).into(), direction as u8).then_some(cells[direction as usize])
    }

    #[inline(always)]
    pub(super) fn neighbours(&self, cell: u8) -> &Neighbours {
        &self.neighbours[usize::from(cell) % MAX_CELLS]
    }

    /// Checks that `tiles`, row by row, are each tile once and can reach the goal.
    pub fn board(&self, tiles: &[u8]) -> Result<Board> {
        let board = Board::arranged(self.grid, tiles)?;
        if !self.accepts(&board) {
            return Err(Error::state("the board is unsolvable: no moves lead from it to the goal"));
        }
        Ok(board)
    }

    /// Whether a board that any puzzle has checked is of this one's shape, and can reach its goal.
    #[inline]
    pub fn accepts(&self, board: &Board) -> bool {
        board.has_shape_of(&self.goal) && board.is_odd == self.goal.is_odd
    }

    /// The sum of each tile's distance from its home. The blank does not count.
    pub fn manhattan(&self, board: &Board) -> u32 {
        board.tiles().iter().enumerate().map(|(cell, &tile)| u32::from(self.distance(tile, cell as u8))).sum()
    }

    /// The distance of `tile` from its home when it is on `cell`; 0 for the blank.
    #[inline(always)]
    pub fn distance(&self, tile: u8, cell: u8) -> u8 {
        self.distances[usize::from(tile)][usize::from(cell) % MAX_CELLS]
    }

    /// For a builder: the board's geometry, without the goal.
    pub fn grid(&self) -> Grid {
        self.grid
    }
}

fn grid_of(width: usize, height: usize) -> Option<Grid> {
    Grid::new(u8::try_from(width).ok()?, u8::try_from(height).ok()?)
}

/// A move swaps two cells' contents and takes the blank one step, so it keeps the sum of the
/// permutation's parity and the blank's distance from the first cell. On a rectangle, moves lead from
/// each board to every other for which that sum has the same parity.
fn is_odd(grid: Grid, tiles: &[u8], blank: u8) -> bool {
    // A tile is out of order with each earlier one that is higher. This has a bit for each tile that
    // is lower than an odd number of those seen so far.
    let mut out_of_order = 0_u64;
    let mut parity = u64::from(grid.distance(blank, 0));
    for &tile in tiles {
        parity ^= out_of_order >> tile;
        out_of_order ^= (1 << tile) - 1;
    }
    parity & 1 == 1
}

/// Refuses anything but each tile of a grid once.
#[inline]
pub(super) fn check_arrangement(grid: Grid, tiles: &[u8]) -> Result<()> {
    let mut seen = 0_u64;
    let mut all_bits = 0;
    for &tile in tiles {
        seen |= 1 << (tile % MAX_CELLS as u8);
        all_bits |= tile;
    }
    let is_sound = tiles.len() == grid.cells() && seen == grid.all() && usize::from(all_bits) < MAX_CELLS;
    if is_sound { Ok(()) } else { Err(Error::state(fault_of(grid, tiles))) }
}

/// Why some tiles are not each tile of a grid once.
#[cold]
fn fault_of(grid: Grid, tiles: &[u8]) -> String {
    let cells = grid.cells();
    let size = format!("{}x{}", grid.width(), grid.height());
    if tiles.len() == cells {
        for (cell, &tile) in tiles.iter().enumerate() {
            if usize::from(tile) >= cells {
                return format!("tile {tile} is not on a {size} board, which has 0 to {}", cells - 1);
            }
            if tiles[..cell].contains(&tile) {
                let missing = (0..).find(|tile| !tiles.contains(tile)).unwrap_or_default();
                return format!("tile {tile} stands twice, and {missing} is missing");
            }
        }
    }
    format!("a {size} board has {cells} cells, and this one has {}", tiles.len())
}

/// The blank's cell on a checked board. This has no branch that could be mispredicted, as a search for it would.
#[inline(always)]
pub(super) fn blank_of(tiles: &[u8]) -> u8 {
    let mut blank = 0;
    for (cell, &tile) in tiles.iter().enumerate() {
        blank |= if tile == 0 { cell as u8 } else { 0 };
    }
    blank
}

/// A board that [`Puzzle::board`] has checked.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Board {
    tiles: [u8; MAX_CELLS],
    cells: u8,
    width: u8,
    blank: u8,
    /// Which half of all arrangements it is in. No move changes that.
    is_odd: bool,
}

impl Board {
    /// Checks that `tiles` are each tile once, but not that they can reach a goal.
    fn arranged(grid: Grid, tiles: &[u8]) -> Result<Self> {
        check_arrangement(grid, tiles)?;
        let cells = grid.cells();
        let blank = blank_of(tiles);
        let mut padded = [0; MAX_CELLS];
        padded[..cells].copy_from_slice(tiles);
        Ok(Self { tiles: padded, cells: cells as u8, width: grid.width(), blank, is_odd: is_odd(grid, tiles, blank) })
    }

    #[inline(always)]
    fn has_shape_of(&self, other: &Self) -> bool {
        self.cells == other.cells && self.width == other.width
    }

    /// The tile in each cell, row by row.
    #[inline]
    pub fn tiles(&self) -> &[u8] {
        &self.tiles[..usize::from(self.cells)]
    }

    /// The blank's cell.
    #[inline(always)]
    pub fn blank(&self) -> u8 {
        self.blank
    }

    /// Moves the blank, and returns the tile that took its place. A move off the board does nothing,
    /// nor does one in a puzzle of another shape.
    #[inline(always)]
    pub fn slide(&mut self, puzzle: &Puzzle, direction: Direction) -> Option<u8> {
        if !self.has_shape_of(&puzzle.goal) {
            return None;
        }
        let from = puzzle.neighbour(self.blank, direction)?;
        Some(self.slide_from(from))
    }

    #[inline(always)]
    pub(super) fn tile(&self, cell: u8) -> u8 {
        self.tiles[usize::from(cell) % MAX_CELLS]
    }

    /// Moves the tile on `from` into the blank.
    #[inline(always)]
    pub(super) fn slide_from(&mut self, from: u8) -> u8 {
        let tile = std::mem::take(&mut self.tiles[usize::from(from) % MAX_CELLS]);
        self.tiles[usize::from(self.blank) % MAX_CELLS] = tile;
        self.blank = from;
        tile
    }

    /// The cell of each tile.
    #[inline]
    pub(super) fn cells(&self) -> [u8; MAX_CELLS] {
        let mut cells = [0; MAX_CELLS];
        for (cell, &tile) in self.tiles().iter().enumerate() {
            cells[usize::from(tile) % MAX_CELLS] = cell as u8;
        }
        cells
    }
}

impl fmt::Display for Board {
    /// Writes the tiles on one line, with spaces between them.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.tiles().iter().map(u8::to_string).collect::<Vec<_>>().join(" "))
    }
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Board({self})")
    }
}
