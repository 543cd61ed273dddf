//! Makes the way from one state to another into the way from a third to a puzzle's goal.
//!
//! Each piece can be named after its place in the other goal, as long as that takes alike pieces to alike ones. Then
//! the puzzle and its tables stay as they are. Otherwise the places are renamed, which changes the moves.

use pdbforge_core::permutation::{Puzzle, State};

use crate::faults::{Fault, PieceFault};

/// A start whose way to its puzzle's own goal is the way that was asked for.
pub struct Renamed {
    /// If it is not the same puzzle. Its moves have the same numbers.
    pub puzzle: Option<Puzzle>,
    /// The state to solve.
    pub start: State,
}

/// Refuses a start that is known not to reach the goal. The goal must be [`plain`].
pub fn rename(puzzle: &Puzzle, start: &State, goal: &State) -> Result<Renamed, Fault> {
    let pieces = puzzle.pieces();
    let back = pieces.inverse(goal);
    let renamed = if puzzle.keeps_colours(goal) {
        puzzle.solvable(pieces.then(&back, start)).map(|start| Renamed { puzzle: None, start })
    } else {
        let other = puzzle.toward(goal);
        other.solvable(pieces.then(start, &back)).map(|start| Renamed { puzzle: Some(other), start })
    };
    renamed.map_err(|_| PieceFault::CannotReachGoal.into())
}

/// The one state that stands for all that look like this one.
pub fn plain(puzzle: &Puzzle, state: &State) -> State {
    if puzzle.is_distinct() {
        return state.clone();
    }
    puzzle.taking_any_state().state(&puzzle.pieces_of(state)).unwrap_or_else(|_| state.clone())
}
