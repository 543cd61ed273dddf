//! The heuristics that can guide a search for a state's solution.

use pdbforge_core::hanoi::{Heuristic, Move, Puzzle, State};

use super::frontier::Search;
use super::graph::Graph;
use super::halves;
use crate::{Effort, Outcome};

/// A heuristic, and the searches that use it. A search panics if its state has a disk or a peg that
/// the puzzle has not.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Guide<'a> {
    /// A database's heuristic.
    Database(&'a Heuristic),
    /// The moves that would do if there were a peg for every disk (paper, 5.3.1).
    InfinitePeg(&'a Puzzle),
}

impl<'a> Guide<'a> {
    /// The puzzle that it is a heuristic for.
    pub fn puzzle(self) -> &'a Puzzle {
        match self {
            Self::Database(heuristic) => heuristic.puzzle(),
            Self::InfinitePeg(puzzle) => puzzle,
        }
    }

    /// A lower bound on the moves that `state` needs.
    #[inline]
    pub fn estimate(self, state: State) -> u32 {
        match self {
            Self::Database(heuristic) => heuristic.estimate(state),
            // Take the largest disk that is not home. It and every smaller disk move twice, to a spare peg and then
            // home, except that the bottom disk of each peg other than the goal goes straight home.
            Self::InfinitePeg(puzzle) => {
                let bottoms = (1..puzzle.pegs()).map(|peg| u32::from(puzzle.bottom(state, peg)));
                2 * bottoms.clone().max().unwrap_or(0) - bottoms.filter(|&disk| disk > 0).count() as u32
            }
        }
    }

    /// Finds an optimal solution by frontier A*. States that differ only in the names of the pegs
    /// other than the goal are searched as one.
    pub fn solve(self, state: State, effort: &Effort) -> Outcome<Move> {
        self.search(state, effort, false)
    }

    /// Finds an optimal solution, and counts nodes as the paper does: one at a time, with no use of symmetry.
    pub fn solve_plainly(self, state: State, effort: &Effort) -> Outcome<Move> {
        self.search(state, effort, true)
    }

    fn search(self, state: State, effort: &Effort, plain: bool) -> Outcome<Move> {
        let puzzle = self.puzzle();
        let checked = puzzle.state(&puzzle.pegs_of(state));
        assert!(checked.is_ok_and(|checked| checked == state), "the state is another puzzle's");
        let graph = Graph { puzzle, symmetric: !plain };
        let consistent = match self {
            Self::Database(heuristic) => heuristic.is_consistent(),
            Self::InfinitePeg(_) => true,
        };
        let search = Search {
            graph,
            estimate: |state| self.estimate(state),
            consistent,
            is_goal: |state| state == graph.puzzle.goal(),
            plain,
        };
        search.run(state, effort).map(|path| graph.follow(state, &path).0)
    }

    /// Solves the standard instance, with every disk on one peg that is not the goal, by a
    /// breadth-first search to half the depth and no heuristic (paper, 5.6). `None` for any other.
    pub fn solve_by_halves(self, state: State, effort: &Effort) -> Option<Outcome<Move>> {
        let puzzle = self.puzzle();
        let source = (1..puzzle.pegs()).find(|&peg| puzzle.height(state, peg) == u32::from(puzzle.disks()))?;
        Some(halves::solve(puzzle, source, self.estimate(state), effort))
    }
}
