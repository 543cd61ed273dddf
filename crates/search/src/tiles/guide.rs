//! The heuristics that can guide a search for a board's solution.

use pdbforge_core::tiles::{Board, Direction, Heuristic, Puzzle};

use super::baselines::Baseline;
use super::follower::{Follower, MOST_CELLS};
use super::walk::{Sliding, direction, legal_moves};
use super::{mirror, redundant};
use crate::effort::recall_or;
use crate::ida::{self, Large, NewStack};
use crate::{Effort, Outcome};

/// A heuristic, and the searches that use it.
///
/// A method panics if the puzzle does not [accept](Puzzle::accepts) its board.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Guide<'a> {
    /// A database's heuristic.
    Database(&'a Heuristic),
    /// The sum of the tiles' distances from home.
    Manhattan(&'a Puzzle),
    /// Manhattan distance, plus two moves for each tile that must leave its own row or column to let others pass.
    LinearConflict(&'a Puzzle),
}

impl<'a> Guide<'a> {
    /// The puzzle that it is a heuristic for.
    pub fn puzzle(self) -> &'a Puzzle {
        match self {
            Self::Database(heuristic) => heuristic.puzzle(),
            Self::Manhattan(puzzle) | Self::LinearConflict(puzzle) => puzzle,
        }
    }

    /// A lower bound on the moves that `board` needs.
    pub fn estimate(self, board: &Board) -> u32 {
        self.expect_own(board);
        match self {
            Self::Database(heuristic) => heuristic.estimate(board),
            Self::Manhattan(puzzle) => puzzle.manhattan(board),
            Self::LinearConflict(puzzle) => Baseline::<true>::estimate(puzzle, board),
        }
    }

    /// Finds an optimal solution as fast as it can: the moves of the blank.
    pub fn solve(self, board: &Board, effort: &Effort) -> Outcome<Direction> {
        self.search(board, effort, false)
    }

    /// Finds an optimal solution, and counts nodes as the paper does: on one thread, with nothing
    /// pruned but the move that undoes the last.
    pub fn solve_plainly(self, board: &Board, effort: &Effort) -> Outcome<Direction> {
        self.search(board, effort, true)
    }

    fn expect_own(self, board: &Board) {
        assert!(self.puzzle().accepts(board), "the board is another puzzle's");
    }

    fn search(self, board: &Board, effort: &Effort, plain: bool) -> Outcome<Direction> {
        self.expect_own(board);
        let puzzle = self.puzzle();
        let legal = &legal_moves(puzzle);
        let search = Search { puzzle, legal, first_moves: mirror::first_moves(puzzle, board), effort, plain };
        let outcome = match self {
            Self::Database(heuristic) => {
                let lanes: &NewStack<'_, _> = &|| Some(Box::new(heuristic.frontier(effort.kernel)?));
                let on_device: &NewStack<'_, _> = &|| effort.device.as_ref()?.tile_stack(heuristic);
                let large = Large {
                    stacks: (effort.uses_lanes() && heuristic.has_lanes()).then_some(lanes),
                    device: effort.device.as_ref().map(|device| (on_device, device.least_nodes())),
                    parity: u32::from(puzzle.grid().distance(board.blank(), puzzle.goal().blank())) % 2,
                };
                let is_static = !heuristic.groups().is_empty();
                search.run(|| heuristic.track(board), is_static.then_some(large))
            }
            Self::Manhattan(_) => search.run(|| Baseline::<false>::new(puzzle, board), None),
            Self::LinearConflict(_) => search.run(|| Baseline::<true>::new(puzzle, board), None),
        };
        outcome.map(|steps| steps.into_iter().map(direction).collect())
    }
}

/// The parts of a search that do not depend on its heuristic.
struct Search<'a> {
    puzzle: &'a Puzzle,
    legal: &'a [u8; MOST_CELLS],
    first_moves: u64,
    effort: &'a Effort,
    plain: bool,
}

impl<'a> Search<'a> {
    fn run<F: Follower>(&self, follow: impl Fn() -> F + Sync, large: Option<Large<'_, F>>) -> Outcome<u8> {
        let Self { puzzle, legal, first_moves, effort, plain } = *self;
        let start = || Sliding { follower: follow(), goal: puzzle.goal(), legal, first_moves };
        if plain {
            return ida::solve_plainly(start(), redundant::reversals(), effort);
        }
        let automaton = |expanded| redundant::worthwhile(puzzle.width(), puzzle.height(), expanded);
        recall_or(
            effort,
            || start().follower.value(),
            Direction::ALL.len(),
            || ida::solve(start, large, automaton, effort),
        )
    }
}
