//! Boards as pictures of text.

use pdbforge_core::tiles::{Board, Direction, Puzzle};

use crate::problem::Move;

/// The start, and the board after each move; or `None` if a move cannot be made.
pub fn boards(puzzle: &Puzzle, start: &Board, moves: &[Move]) -> Option<Vec<Vec<String>>> {
    let mut board = start.clone();
    let mut pictures = vec![picture(puzzle, &board)];
    for step in moves {
        let has_the_tile = |cell: u8| *step == Move::Number(board.tiles()[usize::from(cell)].into());
        let leads_to_it = |&direction: &Direction| puzzle.neighbour(board.blank(), direction).is_some_and(has_the_tile);
        let direction = Direction::ALL.into_iter().find(leads_to_it)?;
        board.slide(puzzle, direction);
        pictures.push(picture(puzzle, &board));
    }
    Some(pictures)
}

fn picture(puzzle: &Puzzle, board: &Board) -> Vec<String> {
    let width = (board.tiles().len() - 1).to_string().len();
    let mut lines = Vec::new();
    for row in board.tiles().chunks(puzzle.width()) {
        let mut cells = Vec::new();
        for &tile in row {
            cells.push(if tile == 0 { format!("{:>width$}", ".") } else { format!("{tile:width$}") });
        }
        lines.push(cells.join(" "));
    }
    lines
}
