//! A good solution of a state: by the spec's stages, or else an optimal one if that is quick.

use pdbforge_core::permutation::{Heuristic, State};

use super::batched::{NARROW, WIDE};
use super::guide::Guide;
use super::stages::Stages;
use crate::problem::Error;
use crate::{Effort, Outcome, anytime};

/// IDA* gives up after about so many nodes: beside stages, and without any.
const TRIAL_NODES: u64 = 50_000;
const NODES_WITHOUT_STAGES: u64 = 3_000_000;
/// With no more states, any table makes an optimal search quick.
const FEW_STATES: f64 = 1e10;

impl Guide<'_> {
    /// Finds a good solution at once, and better ones until any time limit.
    pub(crate) fn solve_fast(
        self,
        state: &State,
        stages: &[&Heuristic],
        effort: &Effort,
    ) -> Result<Outcome<usize>, Error> {
        let puzzle = self.puzzle();
        let prove = |effort: &Effort| self.solve(state, effort);
        match stages.iter().map(|stage| stage.puzzle().moves().len()).max() {
            None => self.solve_if_quick(state, effort),
            Some(..=64) => {
                anytime::solve(prove, TRIAL_NODES, Stages::<NARROW>::new(puzzle, state, stages, effort.kernel)?, effort)
            }
            Some(_) => {
                anytime::solve(prove, TRIAL_NODES, Stages::<WIDE>::new(puzzle, state, stages, effort.kernel)?, effort)
            }
        }
    }

    fn solve_if_quick(self, state: &State, effort: &Effort) -> Result<Outcome<usize>, Error> {
        let clock = effort.start();
        let outcome = self.solve(state, &effort.trial(NODES_WITHOUT_STAGES));
        if outcome.moves.is_some() || outcome.generated < NODES_WITHOUT_STAGES {
            return Ok(outcome);
        }
        if self.heuristic().is_some() && self.puzzle().count_states() <= FEW_STATES {
            let mut proof = self.solve(state, &effort.clone().time_limit(clock.time_left()));
            proof.lower_bound = proof.lower_bound.max(outcome.lower_bound);
            return Ok(proof);
        }
        Err(Error::Refused(format!(
            "there is no fast search for this state, which needs at least {} moves: no [[stage]] of the spec leads to \
             its goal; docs/puzzles.md says how to write some",
            outcome.lower_bound
        )))
    }
}
