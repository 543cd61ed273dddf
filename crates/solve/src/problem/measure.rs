//! Measures a heuristic on random instances, so that it can be set beside another.

use std::time::{Duration, Instant};

use pdbforge_core::Progress;
use rayon::prelude::*;

use super::{Error, Method, Problem};
use crate::Effort;

/// The instances that are held at a time.
const BATCH: usize = 1 << 14;

/// The mean of a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mean {
    /// The mean.
    pub value: f64,
    /// Its standard error.
    pub error: f64,
}

/// The mean estimate of so many random instances. With fewer than two, its error is not a number.
pub fn mean_estimate<P: Problem>(problem: &P, samples: u64, seed: u64, progress: &dyn Progress) -> Mean {
    progress.stage("sampling", samples);
    let mut states = problem.random(seed).take(samples as usize).peekable();
    let mut sum = 0.0;
    let mut squares = 0.0;
    while states.peek().is_some() {
        let batch: Vec<_> = states.by_ref().take(BATCH).collect();
        let values: Vec<f64> = batch.par_iter().map(|state| f64::from(problem.estimate(state))).collect();
        for value in values {
            sum += value;
            squares += value * value;
        }
        progress.advance(batch.len() as u64);
    }
    let count = samples as f64;
    let mean = sum / count;
    let variance = (squares / count - mean * mean).max(0.0);
    Mean { value: mean, error: (variance / (count - 1.0).max(0.0)).sqrt() }
}

/// The nodes that the plain search expands in a second, in a trial of this length on random instances.
pub fn expansions_per_second<P: Problem>(problem: &P, trial: Duration, seed: u64) -> Result<f64, Error> {
    let method = Method { plain: true, ..Method::new() };
    let start = Instant::now();
    let mut expanded = 0;
    for state in problem.random(seed) {
        let Some(time_left) = trial.checked_sub(start.elapsed()) else { break };
        expanded += problem.solve(&state, &method, &Effort::new(1).time_limit(Some(time_left)))?.expanded;
    }
    if expanded == 0 {
        let cause = "every instance of this problem is solved already, so there is nothing to compare";
        return Err(Error::Refused(cause.to_owned()));
    }
    Ok(expanded as f64 / start.elapsed().as_secs_f64())
}
