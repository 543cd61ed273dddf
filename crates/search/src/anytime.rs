//! A good solution at once, and better ones for as long as there is time.
//!
//! A short trial of IDA* solves an easy instance, and gives a lower bound for any other. Then come rounds of a search
//! that need not be optimal, each with twice the work of the last. Without a time limit there is just one round, and no
//! step depends on the clock. With a time limit, IDA* runs after each round, for as long as that round took.

use crate::effort::{Clock, Effort, Outcome};
use crate::error::Error;
use crate::weighted::TOO_COSTLY;

/// A search that need not be optimal.
pub trait Improver {
    type Move;

    /// The cost of a solution.
    fn cost(&self, moves: &[Self::Move]) -> u32 {
        moves.len() as u32
    }

    /// Replaces the outcome's solution if it finds a cheaper one, and adds its nodes to the outcome's counts. The first
    /// round ignores the time limit for as long as a quick first solution takes.
    /// Returns whether a further round could do better.
    fn improve(&mut self, round: u32, outcome: &mut Outcome<Self::Move>, clock: Clock<'_>) -> Result<bool, Error>;
}

/// `prove` is an optimal search, whose trial gives up after about `trial_nodes` nodes.
pub fn solve<I: Improver>(
    prove: impl Fn(&Effort) -> Outcome<I::Move>,
    trial_nodes: u64,
    mut improver: I,
    effort: &Effort,
) -> Result<Outcome<I::Move>, Error> {
    let clock = Clock::start(effort);
    let mut outcome = prove(&effort.trial(trial_nodes));
    for round in 0.. {
        if is_settled(&outcome, &improver) {
            break;
        }
        let time_before = clock.time_left();
        let can_improve = improver.improve(round, &mut outcome, clock)?;
        let (Some(time_before), Some(time_left)) = (time_before, clock.time_left()) else { break };
        if is_settled(&outcome, &improver) || clock.expired() {
            break;
        }

        let turn = if can_improve { time_left.min(time_before - time_left) } else { time_left };
        let best_cost = outcome.moves.as_ref().map_or(u32::MAX, |moves| improver.cost(moves));
        let proof = prove(&effort.clone().time_limit(Some(turn)).bound_limit(best_cost));
        outcome.moves = proof.moves.or(outcome.moves);
        outcome.lower_bound = outcome.lower_bound.max(proof.lower_bound);
        outcome.generated += proof.generated;
        outcome.expanded += proof.expanded;
        if !can_improve || clock.expired() {
            break;
        }
    }
    Ok(outcome)
}

/// Whether the solution is proved optimal, or it is proved that none can be found.
fn is_settled<I: Improver>(outcome: &Outcome<I::Move>, improver: &I) -> bool {
    outcome.moves.as_ref().map_or(TOO_COSTLY, |moves| improver.cost(moves)) <= outcome.lower_bound
}
