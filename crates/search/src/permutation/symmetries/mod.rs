//! A puzzle's symmetries, found from its moves, and the first moves that a start's own symmetry makes needless.

mod find;
mod relabel;

use pdbforge_core::permutation::{Puzzle, State, Symmetry};

/// A search that has expanded so many nodes looks for its start's symmetries.
pub(super) const WORTH_FINDING: u64 = 1 << 18;

/// The finder gives up once it has looked at so many pieces. For a spec that takes about a second, and for a start a tenth of one.
const WORK_FOR_A_SPEC: usize = 200_000_000;
const WORK_FOR_A_START: usize = 20_000_000;

/// The symmetries that keep the moves and the goal, but for the identity. If there are too many, or they take too
/// long to find, it gives those that leave the first few generators as they are.
pub fn find(puzzle: &Puzzle) -> Vec<Symmetry> {
    find::within(puzzle, WORK_FOR_A_SPEC)
}

/// The moves that a search from this state need not try first.
///
/// A symmetry that keeps the state's look takes each solution to another. So the first optimal solution in dictionary
/// order, which the automaton keeps, starts with a move that comes no later than its own image.
pub fn needless_first_moves(puzzle: &Puzzle, state: &State) -> Vec<usize> {
    let pieces = puzzle.pieces();
    let moves = puzzle.move_states();
    let undone = pieces.inverse(state);
    let mut symmetries = find::within(puzzle, WORK_FOR_A_START);
    symmetries.retain(|symmetry| puzzle.is_solved(&pieces.then(&symmetry.turned(pieces, state), &undone)));

    let mut needless = Vec::new();
    for (number, step) in moves.iter().enumerate() {
        if symmetries.iter().any(|symmetry| moves[..number].contains(&symmetry.turned(pieces, step))) {
            needless.push(number);
        }
    }
    needless
}
