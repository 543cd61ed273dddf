//! Random boards, and what they predict about a search.

use pdbforge_core::tiles::{Board, Direction, Puzzle};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Guide;
use crate::predict::{self, Prediction, Space};

/// Solvable boards without end, each as likely as any other. A seed gives the same ones everywhere.
pub fn random_boards(puzzle: &Puzzle, seed: u64) -> impl Iterator<Item = Board> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::iter::repeat_with(move || uniform(puzzle, &mut rng))
}

fn uniform(puzzle: &Puzzle, rng: &mut impl Rng) -> Board {
    let mut tiles = puzzle.goal().tiles().to_vec();
    loop {
        tiles.shuffle(rng);
        if let Ok(board) = puzzle.board(&tiles) {
            return board;
        }
    }
}

impl Guide<'_> {
    /// Predicts the nodes that [`solve_plainly`](Self::solve_plainly) expands in an iteration with
    /// this bound, by the formula of Korf, Reid and Edelkamp.
    pub fn predict(self, bound: u32, seed: u64) -> Prediction {
        predict::predict(&self, bound, seed)
    }
}

impl Space for Guide<'_> {
    type State = Board;

    fn uniform(&self, rng: &mut impl Rng) -> Board {
        uniform(self.puzzle(), rng)
    }

    /// Moves the blank, or turns three tiles round. Those are the ends of short walks from one cell,
    /// since a good board stays good only under small changes.
    fn perturb(&self, board: &Board, rng: &mut impl Rng) -> Board {
        let (puzzle, mut changed) = (self.puzzle(), board.clone());
        if rng.random_ratio(1, 4) {
            changed.slide(puzzle, Direction::ALL[rng.random_range(0..4)]);
            return changed;
        }
        let (mut tiles, start) = (board.tiles().to_vec(), rng.random_range(0..board.tiles().len() as u8));
        let step = |cell, direction| puzzle.neighbour(cell, direction).unwrap_or(cell);
        let mut near =
            || (0..rng.random_range(1..=3)).map(|_| Direction::ALL[rng.random_range(0..4)]).fold(start, step);
        let (one, other) = (near(), near());
        if [start, one, other].contains(&board.blank()) || start == one || start == other || one == other {
            return changed;
        }
        tiles.swap(start.into(), one.into());
        tiles.swap(start.into(), other.into());
        puzzle.board(&tiles).unwrap_or(changed)
    }

    fn value(&self, board: &Board) -> u32 {
        self.estimate(board)
    }

    fn class(&self, board: &Board) -> usize {
        board.blank().into()
    }

    fn tree(&self, bound: u32) -> Vec<Vec<f64>> {
        // The paths from every cell that end on each cell, by their last move; a fifth for none.
        let (puzzle, cells) = (self.puzzle(), self.puzzle().goal().tiles().len());
        let deeper = |paths: &Vec<[f64; 5]>| {
            let mut next = vec![[0.0; 5]; cells];
            for (cell, by_move) in (0..).zip(paths) {
                for (direction, to) in Direction::ALL
                    .into_iter()
                    .filter_map(|direction| Some((direction, puzzle.neighbour(cell, direction)?)))
                {
                    next[usize::from(to)][direction as usize] +=
                        by_move.iter().sum::<f64>() - by_move[direction.opposite() as usize];
                }
            }
            Some(next)
        };
        let depths =
            std::iter::successors(Some(vec![[0.0, 0.0, 0.0, 0.0, 1.0]; cells]), deeper).take(bound as usize + 1);
        depths.map(|paths| paths.iter().map(|by_move| by_move.iter().sum()).collect()).collect()
    }
}
