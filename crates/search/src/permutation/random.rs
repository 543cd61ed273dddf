//! Random states.

use pdbforge_core::permutation::{Puzzle, State};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Solvable states, each as likely as any other, without end.
pub fn random_states(puzzle: &Puzzle, seed: u64) -> impl Iterator<Item = State> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::iter::repeat_with(move || uniform(puzzle, &mut rng))
}

pub(super) fn uniform(puzzle: &Puzzle, rng: &mut impl Rng) -> State {
    puzzle.random_state(|count| rng.random_range(0..count as u32) as usize)
}
