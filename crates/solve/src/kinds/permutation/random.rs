//! Random states, and the prediction of nodes that rests on them.

use pdbforge_core::permutation::{Puzzle, State};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Guide, redundant};
use crate::Prediction;
use crate::predict::{Space, predict};

/// Solvable states, each as likely as any other, without end.
pub fn random_states(puzzle: &Puzzle, seed: u64) -> impl Iterator<Item = State> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::iter::repeat_with(move || uniform(puzzle, &mut rng))
}

fn uniform(puzzle: &Puzzle, rng: &mut impl Rng) -> State {
    puzzle.random_state(|count| rng.random_range(0..count as u32) as usize)
}

impl Guide<'_> {
    /// About a typical solution's length: the depth at which the pruned tree has as many nodes as
    /// there are states.
    pub fn typical_length(self) -> u32 {
        let (states, pruning) = (self.puzzle().count_states(), redundant::derived(self.puzzle()));
        let totals = pruning.count_paths().scan(0.0, |total, paths| Some(*total + paths).inspect(|sum| *total = *sum));
        totals.take(100).take_while(|&total| total < states).count() as u32
    }

    /// The nodes that one iteration of [`solve_plainly`](Self::solve_plainly) is expected to expand.
    pub fn predict(self, bound: u32, seed: u64) -> Prediction {
        let puzzle = self.puzzle();
        let inverse = |name: &String| puzzle.scrambled(&format!("{name}^-1")).ok();
        let forward = (0..puzzle.moves().len()).map(|step| puzzle.moved(&puzzle.goal(), step));
        let steps = forward.chain(puzzle.moves().iter().flat_map(inverse)).collect();
        predict(&Sampling { guide: self, steps }, bound, seed)
    }
}

struct Sampling<'a> {
    guide: Guide<'a>,
    /// The moves and their inverses.
    steps: Vec<State>,
}

impl Space for Sampling<'_> {
    type State = State;

    fn uniform(&self, rng: &mut impl Rng) -> State {
        uniform(self.guide.puzzle(), rng)
    }

    fn perturb(&self, state: &State, rng: &mut impl Rng) -> State {
        let step = |state: State, step| self.guide.puzzle().composed(&state, step);
        let count = rng.random_range(1..=2);
        (0..count).flat_map(|_| self.steps.choose(rng)).fold(state.clone(), step)
    }

    fn value(&self, state: &State) -> u32 {
        self.guide.estimate(state)
    }

    fn tree(&self, bound: u32) -> Vec<Vec<f64>> {
        redundant::reversals(self.guide.puzzle())
            .count_paths()
            .take(bound as usize + 1)
            .map(|paths| vec![paths])
            .collect()
    }
}
