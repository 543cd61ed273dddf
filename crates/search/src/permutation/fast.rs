//! A good solution of a state: by the spec's stages, or else by a beam search.

use pdbforge_core::permutation::{Heuristic, State};

use super::batched::{NARROW, WIDE};
use super::beam;
use super::guide::Guide;
use super::stages::Stages;
use crate::error::Error;
use crate::{Effort, Outcome, anytime};

/// The nodes after which IDA* gives up, if there are stages to fall back on.
const TRIAL_NODES: u64 = 50_000;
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
        None if guide.heuristic().is_some() && puzzle.count_states() <= FEW_STATES => Ok(prove(effort)),
        None => beam::solve(guide, state, effort),
        Some(..=64) => {
            anytime::solve(prove, TRIAL_NODES, Stages::<NARROW>::new(puzzle, state, stages, effort.kernel)?, effort)
        }
        Some(_) => {
            anytime::solve(prove, TRIAL_NODES, Stages::<WIDE>::new(puzzle, state, stages, effort.kernel)?, effort)
        }
    }
}
