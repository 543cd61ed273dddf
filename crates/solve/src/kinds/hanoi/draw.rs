//! Pegs and their disks as pictures of text.

use pdbforge_core::hanoi::{Puzzle, State};

use crate::problem::Move;

/// The start, and the state after each move; or `None` if a move cannot be made.
pub fn towers(puzzle: &Puzzle, start: State, moves: &[Move]) -> Option<Vec<Vec<String>>> {
    let mut state = start;
    let mut pictures = vec![picture(puzzle, state)];
    for step in moves {
        let Move::Numbers(numbers) = step else { return None };
        let &[_disk, from, to] = numbers.as_slice() else { return None };
        (state, _) = puzzle.between(state, from.try_into().ok()?, to.try_into().ok()?)?;
        pictures.push(picture(puzzle, state));
    }
    Some(pictures)
}

/// A column for each peg, as high as the highest, with the disks' numbers. The smallest is 1.
fn picture(puzzle: &Puzzle, state: State) -> Vec<String> {
    let mut stacks = vec![Vec::new(); puzzle.pegs().into()];
    for (disk, peg) in (1..=puzzle.disks()).rev().zip(puzzle.pegs_of(state)) {
        stacks[usize::from(peg)].push(disk);
    }
    let width = puzzle.disks().to_string().len();
    let height = stacks.iter().map(Vec::len).max().unwrap_or(0);
    let mut lines = Vec::new();
    for level in (0..height).rev() {
        let mut cells = Vec::new();
        for stack in &stacks {
            let cell = stack.get(level).map_or("|".to_owned(), u8::to_string);
            cells.push(format!("{cell:>width$}"));
        }
        lines.push(cells.join(" "));
    }
    lines.push("=".repeat(stacks.len() * (width + 1) - 1));
    lines
}
