use pdbforge_loader::tiles::{Board, Puzzle};
use pdbforge_solve::tiles::{Guide, random_boards, read_boards};
use pdbforge_solve::{Effort, Instance, Prediction, ReadError};

use super::{Answer, Method, Problem};
use crate::error::Result;

pub fn baselines(puzzle: &Puzzle) -> [(&'static str, Guide<'_>); 2] {
    [("manhattan", Guide::Manhattan(puzzle)), ("linear-conflict", Guide::LinearConflict(puzzle))]
}

impl Problem for Guide<'_> {
    type State = Board;

    fn read(&self, text: &str) -> Vec<Result<Instance<Board>, ReadError>> {
        read_boards(text, self.puzzle())
    }

    fn write(&self, board: &Board) -> String {
        board.to_string()
    }

    fn random(&self, seed: u64) -> Result<impl Iterator<Item = Board>> {
        Ok(random_boards(self.puzzle(), seed))
    }

    fn predict(&self, bound: Option<u32>, seed: u64) -> Option<(u32, Prediction)> {
        // This gives 22, 52 and 103 for the Eight, Fifteen and Twenty-Four Puzzles, whose means are 22, 53 and 101.
        let (puzzle, cells) = (self.puzzle(), self.puzzle().grid().cells() as u8);
        let distances = (1..cells).flat_map(|tile| (0..cells).map(move |cell| f64::from(puzzle.distance(tile, cell))));
        let bound = bound.unwrap_or((1.3 * distances.sum::<f64>() / f64::from(cells) + 4.0).round() as u32);
        Some((bound, Guide::predict(*self, bound, seed)))
    }

    fn estimate(&self, board: &Board) -> u32 {
        Guide::estimate(*self, board)
    }

    fn solve(&self, board: &Board, method: &Method, effort: &Effort) -> Result<Answer> {
        let outcome = if method.plain { self.solve_plainly(board, effort) } else { Guide::solve(*self, board, effort) };
        Answer::new(outcome, |directions| {
            let mut board = board.clone();
            let mut tiles = Vec::new();
            let mut letters = String::new();
            for &direction in directions {
                tiles.push(board.slide(self.puzzle(), direction)?);
                letters.push(b"ULRD"[direction as usize].into());
            }
            if board != *self.puzzle().goal() {
                return None;
            }
            let moved: Vec<_> = tiles.iter().map(u8::to_string).collect();
            Some((tiles.into(), format!("  tiles moved: {}\n  the blank goes: {letters}", moved.join(" "))))
        })
    }
}
