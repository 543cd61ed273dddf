//! Random boards.

use pdbforge_core::tiles::{Board, Puzzle};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Solvable boards without end, each as likely as any other. A seed gives the same ones everywhere.
pub fn random_boards(puzzle: &Puzzle, seed: u64) -> impl Iterator<Item = Board> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::iter::repeat_with(move || uniform(puzzle, &mut rng))
}

pub(super) fn uniform(puzzle: &Puzzle, rng: &mut impl Rng) -> Board {
    let mut tiles = puzzle.goal().tiles().to_vec();
    loop {
        tiles.shuffle(rng);
        if let Ok(board) = puzzle.board(&tiles) {
            return board;
        }
    }
}
