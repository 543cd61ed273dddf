//! Halves the search from a board that is its own mirror image.
//!
//! The mirror image of a solution of such a board is a solution too. So the first optimal solution in dictionary order,
//! which the automaton keeps, starts with a move that comes no later than its own image.

use pdbforge_core::tiles::{Board, Direction, Puzzle, Symmetry};

/// A bit for each move of the blank that a search must try first.
pub fn first_moves(puzzle: &Puzzle, board: &Board) -> u64 {
    let grid = puzzle.grid();
    let neighbours = Direction::ALL.map(|direction| puzzle.neighbour(board.blank(), direction));
    let mut moves = u64::MAX;
    for symmetry in grid.symmetries().filter(|&symmetry| keeps(puzzle, board, symmetry)) {
        for (step, neighbour) in neighbours.iter().enumerate() {
            if neighbour.is_some_and(|cell| neighbours[..step].contains(&Some(grid.image(symmetry, cell)))) {
                moves &= !(1 << step);
            }
        }
    }
    moves
}

/// Whether a symmetry leaves a board as it is, once each tile is renamed to the one whose home is the image of its own.
fn keeps(puzzle: &Puzzle, board: &Board, symmetry: Symmetry) -> bool {
    let image = |cell: u8| puzzle.grid().image(symmetry, cell);
    let home_of_tile_in = |cell: u8| puzzle.home(board.tiles()[usize::from(cell)]);
    let mut cells = 0..board.tiles().len() as u8;
    image(puzzle.home(0)) == puzzle.home(0)
        && cells.all(|cell| home_of_tile_in(image(cell)) == image(home_of_tile_in(cell)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Effort;
    use crate::tiles::Guide;

    #[test]
    fn only_a_mirrored_board_loses_a_first_move() {
        let puzzle = Puzzle::new(3, 3, &[0, 1, 2, 3, 4, 5, 6, 7, 8]).unwrap();
        let guide = Guide::Manhattan(&puzzle);
        // In both, either move takes a tile from its home. So the first iteration generates only the root's children.
        for (tiles, children) in [([0, 1, 6, 3, 4, 7, 2, 5, 8], 1), ([0, 1, 2, 3, 5, 7, 6, 4, 8], 2)] {
            let board = puzzle.board(&tiles).unwrap();
            let outcome = guide.solve(&board, &Effort::new(1).bound_limit(guide.estimate(&board) + 1));
            assert_eq!(outcome.generated, children, "{board}");
        }
    }
}
