//! What random boards predict about a search.

use pdbforge_core::tiles::{Board, Direction, Puzzle};
use rand::Rng;

use super::guide::Guide;
use super::random::uniform;
use crate::predict::{self, Prediction, Space};

/// The paths that end on a cell, by their last move. The fifth is for the path that has none.
type PathsByLastMove = [f64; 5];

impl Guide<'_> {
    /// Predicts the nodes that [`solve_plainly`](Self::solve_plainly) expands in an iteration with
    /// this bound, by the formula of Korf, Reid and Edelkamp.
    pub fn predict(self, bound: u32, seed: u64) -> Prediction {
        predict::predict(&self, bound, seed)
    }
}

/// About a typical solution's length, from the mean Manhattan distance. It gives 22, 52 and 103 for
/// the Eight, Fifteen and Twenty-Four Puzzles, whose means are 22, 53 and 101.
pub fn typical_length(puzzle: &Puzzle) -> u32 {
    let cells = puzzle.grid().cells() as u8;
    let mut distances = 0.0;
    for tile in 1..cells {
        for cell in 0..cells {
            distances += f64::from(puzzle.distance(tile, cell));
        }
    }
    (1.3 * distances / f64::from(cells) + 4.0).round() as u32
}

impl Space for Guide<'_> {
    type State = Board;

    fn uniform(&self, rng: &mut impl Rng) -> Board {
        uniform(self.puzzle(), rng)
    }

    /// Moves the blank, or cycles three tiles. The cells are chosen by short walks from one cell, since a board with a
    /// low estimate keeps it only under small changes.
    fn perturb(&self, board: &Board, rng: &mut impl Rng) -> Board {
        let puzzle = self.puzzle();
        let mut changed = board.clone();
        if rng.random_ratio(1, 4) {
            changed.slide(puzzle, random_direction(rng));
            return changed;
        }
        let start = rng.random_range(0..board.tiles().len() as u8);
        let one = cell_near(puzzle, start, rng);
        let other = cell_near(puzzle, start, rng);
        if [start, one, other].contains(&board.blank()) || start == one || start == other || one == other {
            return changed;
        }
        let mut tiles = board.tiles().to_vec();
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
        let puzzle = self.puzzle();
        // A path starts on every cell.
        let mut paths = vec![[0.0, 0.0, 0.0, 0.0, 1.0]; puzzle.goal().tiles().len()];
        let mut tree = Vec::new();
        for _ in 0..=bound {
            tree.push(paths.iter().map(|by_move| by_move.iter().sum()).collect());
            paths = one_move_longer(puzzle, &paths);
        }
        tree
    }
}

fn random_direction(rng: &mut impl Rng) -> Direction {
    Direction::ALL[rng.random_range(0..4)]
}

/// The end of a short random walk.
fn cell_near(puzzle: &Puzzle, mut cell: u8, rng: &mut impl Rng) -> u8 {
    for _ in 0..rng.random_range(1..=3) {
        cell = puzzle.neighbour(cell, random_direction(rng)).unwrap_or(cell);
    }
    cell
}

/// Extends each cell's paths by every move but the one that undoes their last.
fn one_move_longer(puzzle: &Puzzle, paths: &[PathsByLastMove]) -> Vec<PathsByLastMove> {
    let mut longer = vec![PathsByLastMove::default(); paths.len()];
    for (cell, by_move) in (0..).zip(paths) {
        let all: f64 = by_move.iter().sum();
        for direction in Direction::ALL {
            if let Some(to) = puzzle.neighbour(cell, direction) {
                longer[usize::from(to)][direction as usize] += all - by_move[direction.opposite() as usize];
            }
        }
    }
    longer
}
