//! A good solution of a state: by the spec's stages, or else an optimal one if that is quick.

use pdbforge_core::permutation::{Heuristic, State};

use super::batched::{NARROW, WIDE};
use super::guide::Guide;
use super::stages::Stages;
use crate::error::Error;
use crate::{Clock, Effort, Outcome, anytime};

/// The nodes after which IDA* gives up, if there are stages to fall back on.
const TRIAL_NODES: u64 = 50_000;
/// The nodes after which it gives up if there are none.
const NODES_WITHOUT_STAGES: u64 = 3_000_000;
/// In a puzzle with at most this many states, any table makes an optimal search quick.
const FEW_STATES: f64 = 1e10;

/// Finds a good solution at once, and better ones until any time limit.
pub fn solve_fast(
    guide: Guide<'_>,
    state: &State,
    stages: &[&Heuristic],
    effort: &Effort,
) -> Result<Outcome<usize>, Error> {
    let puzzle = guide.puzzle();
    let prove = |effort: &Effort| guide.solve(state, effort);
    match stages.iter().map(|stage| stage.puzzle().moves().len()).max() {
        None => solve_if_quick(guide, state, effort),
        Some(..=64) => {
            anytime::solve(prove, TRIAL_NODES, Stages::<NARROW>::new(puzzle, state, stages, effort.kernel)?, effort)
        }
        Some(_) => {
            anytime::solve(prove, TRIAL_NODES, Stages::<WIDE>::new(puzzle, state, stages, effort.kernel)?, effort)
        }
    }
}

fn solve_if_quick(guide: Guide<'_>, state: &State, effort: &Effort) -> Result<Outcome<usize>, Error> {
    let clock = Clock::start(effort);
    let outcome = guide.solve(state, &effort.trial(NODES_WITHOUT_STAGES));
    if outcome.moves.is_some() || outcome.generated < NODES_WITHOUT_STAGES {
        return Ok(outcome);
    }
    if guide.heuristic().is_some() && guide.puzzle().count_states() <= FEW_STATES {
        let mut proof = guide.solve(state, &effort.clone().time_limit(clock.time_left()));
        proof.lower_bound = proof.lower_bound.max(outcome.lower_bound);
        return Ok(proof);
    }
    Err(Error::NoStages { lower_bound: outcome.lower_bound })
}
