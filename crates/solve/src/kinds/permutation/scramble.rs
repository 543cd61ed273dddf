//! Turns a solution into a scramble.

use pdbforge_core::permutation::Puzzle;

use crate::problem::{Error, Move};

/// The moves that undo a solution. An inverse that is no move is written with a prime.
pub fn undoing(puzzle: &Puzzle, solution: &[Move]) -> Result<String, Error> {
    let mut words = Vec::new();
    for step in solution.iter().rev() {
        let name = step.to_string();
        let number = puzzle.moves().iter().position(|own| *own == name).ok_or(Error::WrongMoves)?;
        let inverse = puzzle.pieces().inverse(&puzzle.move_states()[number]);
        words.push(match puzzle.move_states().iter().position(|other| *other == inverse) {
            Some(other) => puzzle.moves()[other].clone(),
            None => format!("{name}'"),
        });
    }
    Ok(words.join(" "))
}
