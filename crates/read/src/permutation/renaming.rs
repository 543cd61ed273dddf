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
    let renamed = if keeps_colours(puzzle, goal) {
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

/// Whether a state has each colour's pieces in the homes of one such colour, all with the same twist.
fn keeps_colours(puzzle: &Puzzle, state: &State) -> bool {
    let colours = puzzle.colouring().colours();
    let spots = state.spots();
    let colour_of_place = |piece: usize| colours[puzzle.pieces().place(piece, spots[piece])];
    // Colours that go into one would leave another's homes empty, so some colour would be split.
    colours.iter().flatten().enumerate().all(|(piece, colour)| {
        let is_with_first = colour_of_place(piece) == colour_of_place(colour.first);
        let shows_twist = colour_of_place(piece).is_some_and(|other| other.shows_twist);
        let is_twisted_alike = !colour.shows_twist || spots[piece].twist == spots[colour.first].twist;
        is_with_first && shows_twist == colour.shows_twist && is_twisted_alike
    })
}
