//! What random states predict about a search.

use pdbforge_core::permutation::{Heuristic, State};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::guide::Guide;
use super::random::uniform;
use super::redundant;
use crate::predict::{Prediction, Space, predict};

const LONGEST_TYPICAL_LENGTH: u32 = 100;

/// Whether the plain search is a fair guide to [`Guide::solve`]. It is not where a state has several
/// lookups by symmetries, colourings or its inverse: the plain search makes them all for every node, while `solve`
/// stops at the first that prunes the node, and prunes further from both ends of a solution.
pub fn is_predictable(guide: Guide<'_>) -> bool {
    match guide.heuristic().and_then(Heuristic::views) {
        Some(views) => views.each().len() == 1 && !views.inverts(),
        None => true,
    }
}

impl Guide<'_> {
    /// About a typical solution's length: the depth at which the pruned tree has as many nodes as
    /// there are states.
    pub fn typical_length(self) -> u32 {
        let states = self.puzzle().count_states();
        let pruning = redundant::automaton(self.puzzle(), &redundant::derived(self.puzzle()));
        let mut nodes = 0.0;
        for (depth, paths) in (0..LONGEST_TYPICAL_LENGTH).zip(pruning.count_paths()) {
            nodes += paths;
            if nodes >= states {
                return depth;
            }
        }
        LONGEST_TYPICAL_LENGTH
    }

    /// The nodes that one iteration of [`solve_plainly`](Self::solve_plainly) is expected to expand.
    pub fn predict(self, bound: u32, seed: u64) -> Prediction {
        let puzzle = self.puzzle();
        let mut steps: Vec<State> = (0..puzzle.moves().len()).map(|step| puzzle.moved(&puzzle.goal(), step)).collect();
        for name in puzzle.moves() {
            if let Ok(inverse) = puzzle.scrambled(&format!("{name}^-1")) {
                steps.push(inverse);
            }
        }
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
        let mut state = state.clone();
        for _ in 0..rng.random_range(1..=2) {
            if let Some(step) = self.steps.choose(rng) {
                state = self.guide.puzzle().composed(&state, step);
            }
        }
        state
    }

    fn value(&self, state: &State) -> u32 {
        self.guide.estimate(state)
    }

    fn tree(&self, bound: u32) -> Vec<Vec<f64>> {
        let puzzle = self.guide.puzzle();
        let pruning = redundant::automaton(puzzle, &redundant::reversals(puzzle));
        pruning.count_paths().take(bound as usize + 1).map(|paths| vec![paths]).collect()
    }
}
