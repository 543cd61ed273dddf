//! IDA* for a permutation puzzle.

use pdbforge_core::permutation::{Heuristic, Puzzle, State};

use super::walks::{Guided, Unguided};
use super::{batched, redundant};
use crate::ida;
use crate::{Effort, Outcome};

/// A heuristic, and the searches that use it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Guide<'a> {
    /// A database's heuristic.
    Database(&'a Heuristic),
    /// Always 0.
    None(&'a Puzzle),
}

impl<'a> Guide<'a> {
    /// The puzzle that it is a heuristic for.
    pub fn puzzle(self) -> &'a Puzzle {
        match self {
            Self::Database(heuristic) => heuristic.puzzle(),
            Self::None(puzzle) => puzzle,
        }
    }

    /// A lower bound on the moves that `state` needs.
    pub fn estimate(self, state: &State) -> u32 {
        match self {
            Self::Database(heuristic) => heuristic.estimate(state),
            Self::None(_) => 0,
        }
    }

    /// Finds an optimal solution as fast as it can, and gives the numbers of its moves.
    pub fn solve(self, state: &State, effort: &Effort) -> Outcome<usize> {
        batched::solve(self.puzzle(), self.heuristic(), state, effort)
    }

    /// Finds an optimal solution on one thread, with nothing pruned but a move that undoes the last.
    pub fn solve_plainly(self, state: &State, effort: &Effort) -> Outcome<usize> {
        let puzzle = self.puzzle();
        let reversals = &redundant::automaton(puzzle, &redundant::reversals(puzzle));
        let outcome = match self {
            Self::Database(heuristic) => {
                ida::solve_plainly(Guided { tracker: heuristic.track(state), puzzle }, reversals, effort)
            }
            Self::None(_) => ida::solve_plainly(Unguided { puzzle, path: vec![state.clone()] }, reversals, effort),
        };
        outcome.map(|steps| steps.into_iter().map(usize::from).collect())
    }

    pub(super) fn heuristic(self) -> Option<&'a Heuristic> {
        match self {
            Self::Database(heuristic) => Some(heuristic),
            Self::None(_) => None,
        }
    }
}
