//! Random states.

use pdbforge_core::hanoi::{Puzzle, State};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// States without end, each as likely as any other. A seed gives the same ones everywhere.
pub fn random_states(puzzle: &Puzzle, seed: u64) -> impl Iterator<Item = State> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::iter::repeat_with(move || {
        let pegs: Vec<u8> = (0..puzzle.disks()).map(|_| rng.random_range(0..puzzle.pegs())).collect();
        puzzle.state(&pegs).expect("each disk is on one of the puzzle's pegs")
    })
}
