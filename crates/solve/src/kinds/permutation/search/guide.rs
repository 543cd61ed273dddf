//! IDA* for a permutation puzzle.

use std::cell::LazyCell;

use pdbforge_core::permutation::{Heuristic, Puzzle, State};

use super::redundant;
use super::walks::{Guided, Unguided};
use crate::ida;
use crate::{Effort, Outcome};

/// Finding the redundant sequences takes about as long as expanding so many nodes.
const WORTH_PRUNING: u64 = 4000;

/// A heuristic, and the searches that use it. See the [module](crate::kinds::permutation) for an example.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Guide<'a> {
    /// A database's.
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

    /// Finds an optimal solution as fast as it can: the numbers of its moves.
    pub fn solve(self, state: &State, effort: &Effort) -> Outcome<usize> {
        let puzzle = self.puzzle();
        let goal = &puzzle.goal();
        let reversals = redundant::reversals(puzzle);
        let derived = LazyCell::new(|| redundant::derived(puzzle));
        let pruning = |expanded| if expanded < WORTH_PRUNING { &reversals } else { &*derived };
        numbered(match self {
            Self::Database(heuristic) => {
                ida::solve(|| Guided { tracker: heuristic.track(state), goal }, None, pruning, effort)
            }
            Self::None(_) => ida::solve(|| Unguided { puzzle, path: vec![state.clone()], goal }, None, pruning, effort),
        })
    }

    /// Finds an optimal solution on one thread, with nothing pruned but a move that undoes the last.
    pub fn solve_plainly(self, state: &State, effort: &Effort) -> Outcome<usize> {
        let goal = &self.puzzle().goal();
        let reversals = &redundant::reversals(self.puzzle());
        numbered(match self {
            Self::Database(heuristic) => {
                ida::solve_plainly(Guided { tracker: heuristic.track(state), goal }, reversals, effort)
            }
            Self::None(puzzle) => {
                ida::solve_plainly(Unguided { puzzle, path: vec![state.clone()], goal }, reversals, effort)
            }
        })
    }
}

fn numbered(outcome: Outcome<u8>) -> Outcome<usize> {
    outcome.map(|steps| steps.into_iter().map(usize::from).collect())
}
