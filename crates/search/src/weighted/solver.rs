//! Runs A* while memory lasts, and then IDA*.

use pdbforge_rules::Pruning;

use super::space::{Space, Step, TOO_COSTLY};
use super::{a_star, ida};
use crate::effort::{Clock, Effort, Outcome};
use crate::{Error, beam};

/// Which searches run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// A*, which expands each state once however many paths lead to it. Once its memory is full, IDA* goes on from the
    /// bound that it has proved.
    AStarFirst,
    /// IDA* alone, which is quicker where few paths meet and costs are small.
    Ida,
    /// IDA* that prunes only the last move's inverse.
    PlainIda,
}

/// Searches for a cheapest solution. The outcome's bound is a cost, [`UNSOLVABLE`](super::UNSOLVABLE) or [`TOO_COSTLY`].
pub fn solve(space: &Space<'_>, start: &[u8], strategy: Strategy, effort: &Effort) -> Outcome<Step> {
    let clock = Clock::start(effort);
    let mut outcome = Outcome::new(space.estimate(start));
    if space.goals.contains(start) {
        outcome.moves = Some(Vec::new());
    }
    let is_over = |outcome: &Outcome<Step>| {
        outcome.moves.is_some()
            || outcome.lower_bound >= TOO_COSTLY
            || effort.is_content_with(outcome)
            || clock.expired()
    };
    if strategy == Strategy::AStarFirst && !is_over(&outcome) {
        a_star::search(space, start, effort, clock, &mut outcome);
    }
    if !is_over(&outcome) {
        let pruning = Pruning::new(space.system, &space.moves, start, strategy == Strategy::PlainIda);
        ida::search(space, &pruning, start, effort, clock, &mut outcome);
    }
    outcome
}

/// Finds a good solution at once if it can, and better ones until any time limit.
pub fn solve_fast(
    space: &Space<'_>,
    start: &[u8],
    strategy: Strategy,
    effort: &Effort,
) -> Result<Outcome<Step>, Error> {
    let prove = |effort: &Effort| solve(space, start, strategy, effort);
    beam::solve(space.system, &|states, sums| space.sum_lookups(states, sums), start, prove, effort)
}
