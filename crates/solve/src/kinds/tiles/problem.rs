//! Sliding tiles as a [`Problem`].

use pdbforge_core::tiles::{Board, Direction, Layout, Puzzle};

use super::{Guide, random_boards, read_boards};
use crate::problem::{Answer, Error, Method, Move, Problem, Solution, Task, choose_baseline};
use crate::{Effort, Instance, Prediction, ReadError};

pub(crate) fn with_baseline<T: Task>(body: &str, name: Option<&str>, task: T) -> Result<T::Output, Error> {
    let puzzle = Layout::parse(body)?.puzzle;
    let baselines = [("manhattan", Guide::Manhattan(&puzzle)), ("linear-conflict", Guide::LinearConflict(&puzzle))];
    Ok(task.run(&choose_baseline(name, &baselines)?))
}

impl Problem for Guide<'_> {
    type State = Board;

    fn read(&self, text: &str) -> Vec<Result<Instance<Board>, ReadError>> {
        read_boards(text, self.puzzle())
    }

    fn write(&self, board: &Board) -> String {
        board.to_string()
    }

    fn random(&self, seed: u64) -> impl Iterator<Item = Board> {
        random_boards(self.puzzle(), seed)
    }

    fn predict(&self, bound: Option<u32>, seed: u64) -> Option<Prediction> {
        let bound = bound.unwrap_or_else(|| self.typical_length());
        Some(Guide::predict(*self, bound, seed))
    }

    fn estimate(&self, board: &Board) -> u32 {
        Guide::estimate(*self, board)
    }

    fn solve(&self, board: &Board, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        let outcome = if method.plain { self.solve_plainly(board, effort) } else { Guide::solve(*self, board, effort) };
        Answer::new(outcome, |steps| replay(self.puzzle(), board.clone(), steps))
    }
}

fn replay(puzzle: &Puzzle, mut board: Board, directions: &[Direction]) -> Option<Solution> {
    let mut moves = Vec::new();
    let mut tiles = Vec::new();
    let mut letters = String::new();
    for &direction in directions {
        let tile = board.slide(puzzle, direction)?;
        moves.push(Move::Number(tile.into()));
        tiles.push(tile.to_string());
        letters.push(b"ULRD"[direction as usize].into());
    }
    if board != *puzzle.goal() {
        return None;
    }
    let lines = vec![format!("tiles moved: {}", tiles.join(" ")), format!("the blank goes: {letters}")];
    Some(Solution { moves, lines })
}
