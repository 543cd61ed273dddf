//! Predicts the nodes that IDA* expands (Korf, Reid and Edelkamp, 2001; paper, 4.2.4).
//!
//! An iteration with bound `c` expands `Σ N(i) · P(c − i)` nodes, where `N(i)` counts the nodes of
//! the brute-force tree at depth `i`, and `P(x)` is the share of states whose estimate is at most
//! `x`. With a consistent heuristic that is the exact mean over all starts.
//!
//! Nearly all of the sum comes from states far too rare for a uniform sample to hold. So `P` is
//! estimated by adaptive multilevel splitting: a population's highest states are counted and then
//! replaced by perturbed copies of lower ones, and so on down.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

/// Independent populations, whose spread gives the error.
const POPULATIONS: u64 = 16;
const POPULATION: usize = 200;
/// The perturbations tried on each copy.
const MIXING: usize = 24;

/// The expected count of nodes expanded in one whole iteration, from a uniformly random start.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The estimate.
    pub nodes: f64,
    /// Its standard error.
    pub error: f64,
}

pub(crate) trait Space: Sync {
    type State: Clone;

    fn uniform(&self, rng: &mut impl Rng) -> Self::State;

    /// A state nearby. Going there must be as likely as coming back.
    fn perturb(&self, state: &Self::State, rng: &mut impl Rng) -> Self::State;

    fn value(&self, state: &Self::State) -> u32;

    /// States of one class are equally common at each depth of the tree.
    fn class(&self, _: &Self::State) -> usize {
        0
    }

    /// For each depth up to `bound` and each class: the tree's nodes, over the class's share of all states.
    fn tree(&self, bound: u32) -> Vec<Vec<f64>>;
}

pub(crate) fn predict<S: Space>(space: &S, bound: u32, seed: u64) -> Prediction {
    let tree = space.tree(bound);
    let nodes = |state: &S::State, value: u32| -> f64 {
        tree.iter().take((bound + 1).saturating_sub(value) as usize).map(|depth| depth[space.class(state)]).sum()
    };
    let estimate = |stream| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(stream);
        let valued = |state| (space.value(&state), state);
        let mut population: Vec<_> = (0..POPULATION).map(|_| valued(space.uniform(&mut rng))).collect();
        // The share of all states that each member stands for.
        let (mut share, mut total) = (1.0 / POPULATION as f64, 0.0);
        while let Some(top) = population.iter().map(|&(value, _)| value).max() {
            total += share
                * population
                    .extract_if(.., |(value, _)| *value == top)
                    .map(|(_, state)| nodes(&state, top))
                    .sum::<f64>();
            let survivors = population.len();
            share *= survivors as f64 / POPULATION as f64;
            for _ in survivors..POPULATION {
                let Some(mut copy) = population[..survivors].choose(&mut rng).cloned() else { break };
                for _ in 0..MIXING {
                    copy = Some(valued(space.perturb(&copy.1, &mut rng)))
                        .filter(|&(value, _)| value < top)
                        .unwrap_or(copy);
                }
                population.push(copy);
            }
        }
        total
    };
    let estimates: Vec<f64> = (1..=POPULATIONS).into_par_iter().map(estimate).collect();
    let (count, nodes) = (POPULATIONS as f64, estimates.iter().sum::<f64>() / POPULATIONS as f64);
    let spread: f64 = estimates.iter().map(|estimate| (estimate / nodes.max(f64::MIN_POSITIVE) - 1.0).powi(2)).sum();
    Prediction { nodes, error: nodes * (spread / (count * (count - 1.0))).sqrt() }
}
