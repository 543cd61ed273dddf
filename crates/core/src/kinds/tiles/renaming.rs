//! Makes the way to any goal into the way to a goal that tables are built for.

use super::grid::{Direction, MAX_CELLS};
use super::puzzle::{Board, Puzzle};
use crate::Result;
use crate::rearrangement::{Names, Rearrangement, names_of};

/// Tiles can be renamed at will, and the board turned or mirrored. So a puzzle's tables serve every goal whose blank is
/// at an image of their own blank's home. Any other goal is served by the puzzle's goal with its blank slid there.
#[derive(Clone, Debug)]
pub struct Renaming {
    served: Puzzle,
    /// The served puzzle's cell for each cell.
    cells: [u8; MAX_CELLS],
    /// The served puzzle's name for each tile.
    tiles: Names,
}

impl Renaming {
    /// For the way to `goal`, which must have the puzzle's size.
    pub fn new(puzzle: &Puzzle, goal: &[u8]) -> Result<Self> {
        let wanted = Puzzle::new(puzzle.width(), puzzle.height(), goal)?;
        let grid = puzzle.grid();
        let images_of = |symmetry| -> [u8; MAX_CELLS] {
            std::array::from_fn(|cell| if cell < grid.cells() { grid.image(symmetry, cell as u8) } else { 0 })
        };
        let blank_after = |cells: &[u8; MAX_CELLS]| cells[usize::from(wanted.home(0))];
        let distance_and_cell = |cell| (grid.distance(cell, puzzle.home(0)), cell);
        let nearest = grid.symmetries().map(images_of).min_by_key(|cells| distance_and_cell(blank_after(cells)));
        let cells = nearest.expect("the identity is a symmetry");

        let served_goal = goal_with_blank_on(puzzle, blank_after(&cells));
        let served = Puzzle::new(puzzle.width(), puzzle.height(), served_goal.tiles())?;
        let tiles = names_of(grid.cells(), |tile| served_goal.tile(cells[usize::from(wanted.home(tile))]));
        Ok(Self { served, cells, tiles })
    }

    /// The puzzle whose tables serve the goal. It is often the puzzle that was given.
    pub fn served(&self) -> &Puzzle {
        &self.served
    }

    /// The served puzzle's cell for a cell.
    pub fn turn(&self, cell: u8) -> u8 {
        self.cells[usize::from(cell) % MAX_CELLS]
    }

    /// The served puzzle's board for a board. It refuses one that cannot reach the goal.
    pub fn board(&self, board: &Board) -> Result<Board> {
        let mut tiles = board.tiles().to_vec();
        self.rearrangement().apply_to_each(board.tiles(), &mut tiles);
        self.served.board(&tiles)
    }

    pub(super) fn rearrangement(&self) -> Rearrangement {
        let mut sources = vec![0; self.served.grid().cells()];
        for cell in 0..sources.len() {
            sources[usize::from(self.cells[cell])] = cell;
        }
        Rearrangement::new(sources.into_iter().map(|source| (source, self.tiles)))
    }
}

/// The puzzle's goal, with its blank slid to a cell by a shortest way.
fn goal_with_blank_on(puzzle: &Puzzle, cell: u8) -> Board {
    let grid = puzzle.grid();
    let mut goal = puzzle.goal().clone();
    for direction in Direction::ALL {
        while let Some(next) = puzzle.neighbour(goal.blank(), direction)
            && grid.distance(next, cell) < grid.distance(goal.blank(), cell)
        {
            goal.slide_from(next);
        }
    }
    goal
}
