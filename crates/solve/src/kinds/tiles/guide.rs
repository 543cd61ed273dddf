//! The heuristics that can guide a search for a board's solution.

use pdbforge_core::tiles::{Board, Direction, Heuristic, Puzzle, Tracker};

use super::baselines::Baseline;
use super::redundant;
use crate::ida::{self, Walk};
use crate::{Effort, Outcome};

/// A heuristic, and the searches that use it.
///
/// A method panics if the puzzle does not [accept](Puzzle::accepts) its board.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Guide<'a> {
    /// A database's.
    Database(&'a Heuristic),
    /// The sum of the tiles' distances from home.
    Manhattan(&'a Puzzle),
    /// That, and two moves for each tile that must leave its own row or column to let others pass.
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
        fn run<F: Follower>(
            puzzle: &Puzzle,
            start: impl Fn() -> F + Sync,
            effort: &Effort,
            plain: bool,
        ) -> Outcome<u8> {
            let legal = std::array::from_fn(|cell| {
                Direction::ALL
                    .iter()
                    .rev()
                    .fold(0, |set, &to| set << 1 | u8::from(puzzle.neighbour(cell as u8, to).is_some()))
            });
            let start = || Sliding { follower: start(), goal: puzzle.goal(), legal: &legal };
            if plain {
                ida::solve_plainly(start(), redundant::reversals(), effort)
            } else {
                ida::solve(start, |expanded| redundant::worthwhile(puzzle.width(), puzzle.height(), expanded), effort)
            }
        }
        self.expect_own(board);
        let outcome = match self {
            Self::Database(heuristic) => run(heuristic.puzzle(), || heuristic.track(board), effort, plain),
            Self::Manhattan(puzzle) => run(puzzle, || Baseline::<false>::new(puzzle, board), effort, plain),
            Self::LinearConflict(puzzle) => run(puzzle, || Baseline::<true>::new(puzzle, board), effort, plain),
        };
        outcome.map(|steps| steps.into_iter().map(direction).collect())
    }
}

#[inline(always)]
fn direction(step: u8) -> Direction {
    match step % 4 {
        0 => Direction::Up,
        1 => Direction::Left,
        2 => Direction::Right,
        _ => Direction::Down,
    }
}

/// What the loader's tracker does, for any heuristic. Only legal moves are asked for.
pub(super) trait Follower {
    fn board(&self) -> &Board;
    fn value(&self) -> u32;
    fn prefetch(&mut self) {}
    fn prefetch_further(&mut self) {}
    fn peek(&mut self, direction: Direction) -> u32;
    fn slide(&mut self, direction: Direction);
    fn undo(&mut self);
}

impl Follower for Tracker<'_> {
    #[inline(always)]
    fn board(&self) -> &Board {
        self.board()
    }

    #[inline(always)]
    fn value(&self) -> u32 {
        self.value()
    }

    #[inline(always)]
    fn prefetch(&mut self) {
        self.prefetch();
    }

    #[inline(always)]
    fn prefetch_further(&mut self) {
        self.prefetch_further();
    }

    #[inline(always)]
    fn peek(&mut self, direction: Direction) -> u32 {
        self.peek(direction).unwrap_or(0)
    }

    #[inline(always)]
    fn slide(&mut self, direction: Direction) {
        self.slide(direction);
    }

    #[inline(always)]
    fn undo(&mut self) {
        self.undo();
    }
}

struct Sliding<'a, F> {
    follower: F,
    goal: &'a Board,
    /// The moves of the blank from each cell.
    legal: &'a [u8; 64],
}

impl<F: Follower> Walk for Sliding<'_, F> {
    #[inline(always)]
    fn value(&self) -> u32 {
        self.follower.value()
    }

    fn is_goal(&self) -> bool {
        self.follower.board() == self.goal
    }

    #[inline(always)]
    fn legal(&self) -> u64 {
        self.legal[usize::from(self.follower.board().blank()) % 64].into()
    }

    #[inline(always)]
    fn prefetch(&mut self, _: u64) {
        self.follower.prefetch();
    }

    #[inline(always)]
    fn prefetch_further(&mut self) {
        self.follower.prefetch_further();
    }

    #[inline(always)]
    fn peek(&mut self, step: u8) -> u32 {
        self.follower.peek(direction(step))
    }

    #[inline(always)]
    fn advance(&mut self, step: u8) {
        self.follower.slide(direction(step));
    }

    #[inline(always)]
    fn retreat(&mut self) {
        self.follower.undo();
    }
}
