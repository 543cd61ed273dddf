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
    /// The iteration's bound.
    pub bound: u32,
    /// The estimate.
    pub nodes: f64,
    /// Its standard error.
    pub error: f64,
}

/// A problem's states, as far as a prediction needs to know them.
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

    /// For each depth up to `bound` and each class: the tree's nodes, divided by the class's share of all states.
    fn tree(&self, bound: u32) -> Vec<Vec<f64>>;
}

#[derive(Clone)]
struct Member<State> {
    state: State,
    value: u32,
}

impl<State> Member<State> {
    fn new(space: &impl Space<State = State>, state: State) -> Self {
        Self { value: space.value(&state), state }
    }
}

pub(crate) fn predict<S: Space>(space: &S, bound: u32, seed: u64) -> Prediction {
    let tree = space.tree(bound);
    let estimate = |stream| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(stream);
        estimate_from_one_population(space, &tree, bound, &mut rng)
    };
    let estimates: Vec<f64> = (1..=POPULATIONS).into_par_iter().map(estimate).collect();
    let count = POPULATIONS as f64;
    let nodes = estimates.iter().sum::<f64>() / count;
    // Deviations are relative to the mean, since their own squares could overflow.
    let spread: f64 = estimates.iter().map(|estimate| (estimate / nodes.max(f64::MIN_POSITIVE) - 1.0).powi(2)).sum();
    Prediction { bound, nodes, error: nodes * (spread / (count * (count - 1.0))).sqrt() }
}

fn estimate_from_one_population<S: Space>(space: &S, tree: &[Vec<f64>], bound: u32, rng: &mut impl Rng) -> f64 {
    let mut population: Vec<_> = (0..POPULATION).map(|_| Member::new(space, space.uniform(rng))).collect();
    // The share of all states that each member stands for.
    let mut share = 1.0 / POPULATION as f64;
    let mut total = 0.0;
    while let Some(top) = population.iter().map(|member| member.value).max() {
        // The depths at which a state with this estimate is within the bound.
        let depths = (bound + 1).saturating_sub(top) as usize;
        let mut nodes = 0.0;
        for member in population.extract_if(.., |member| member.value == top) {
            let class = space.class(&member.state);
            nodes += tree.iter().take(depths).map(|by_class| by_class[class]).sum::<f64>();
        }
        total += share * nodes;
        share *= population.len() as f64 / POPULATION as f64;
        refill(space, &mut population, top, rng);
    }
    total
}

/// Brings a population back to its size, with perturbed copies whose estimates stay below `top`.
fn refill<S: Space>(space: &S, population: &mut Vec<Member<S::State>>, top: u32, rng: &mut impl Rng) {
    let survivors = population.len();
    for _ in survivors..POPULATION {
        let Some(mut copy) = population[..survivors].choose(rng).cloned() else { return };
        for _ in 0..MIXING {
            let nearby = Member::new(space, space.perturb(&copy.state, rng));
            if nearby.value < top {
                copy = nearby;
            }
        }
        population.push(copy);
    }
}
