//! Every solution of one length for a board.
//!
//! The usual automaton would prune some optimal solutions, so this search prunes only a move that undoes the last.

use std::ops::ControlFlow;

use pdbforge_core::tiles::{Board, Direction};

use super::baselines::Baseline;
use super::follower::Follower;
use super::guide::Guide;
use super::redundant;
use super::walk::{Sliding, direction, legal_moves};
use crate::effort::Clock;
use crate::ida::{self, Found};
use crate::{Effort, Outcome};

/// Gives `found` each solution of a `length`, which is by default the optimal one. The flag says whether the list is
/// complete.
pub fn solve_wholly(
    guide: Guide<'_>,
    board: &Board,
    length: Option<u32>,
    effort: &Effort,
    mut found: impl FnMut(&[Direction]) -> ControlFlow<()>,
) -> (Outcome<Direction>, bool) {
    let clock = Clock::start(effort);
    let mut outcome = match length {
        Some(length) => Outcome { lower_bound: length, ..Outcome::new(guide.estimate(board)) },
        None => guide.solve(board, effort),
    };
    if length.is_none() && outcome.moves.is_none() {
        return (outcome, false);
    }
    let found = &mut |steps: &[u8]| found(&Vec::from_iter(steps.iter().copied().map(direction)));
    let flow = match guide {
        Guide::Database(heuristic) => walk(guide, heuristic.track(board), &mut outcome, clock, found),
        Guide::Manhattan(puzzle) => walk(guide, Baseline::<false>::new(puzzle, board), &mut outcome, clock, found),
        Guide::LinearConflict(puzzle) => walk(guide, Baseline::<true>::new(puzzle, board), &mut outcome, clock, found),
    };
    (outcome, flow.is_continue())
}

fn walk(
    guide: Guide<'_>,
    follower: impl Follower,
    outcome: &mut Outcome<Direction>,
    clock: Clock<'_>,
    found: &mut Found<'_>,
) -> ControlFlow<()> {
    let walk =
        Sliding { follower, goal: guide.puzzle().goal(), legal: &legal_moves(guide.puzzle()), first_moves: u64::MAX };
    ida::list(walk, redundant::reversals(), outcome, clock, found)
}
