use pdbforge_loader::tiles::{Board, Direction, Puzzle};
use pdbforge_solve::tiles::{Guide, read_boards};
use pdbforge_solve::{Effort, Instance, ReadError};

use super::{Answer, Method, Problem, Solution};

pub fn baselines(puzzle: &Puzzle) -> [(&'static str, Guide<'_>); 2] {
    [("manhattan", Guide::Manhattan(puzzle)), ("linear-conflict", Guide::LinearConflict(puzzle))]
}

impl Problem for Guide<'_> {
    type State = Board;

    fn read(&self, text: &str) -> Vec<Result<Instance<Board>, ReadError>> {
        read_boards(text, self.puzzle())
    }

    fn estimate(&self, board: &Board) -> u32 {
        Guide::estimate(*self, board)
    }

    fn solve(&self, board: &Board, method: &Method, effort: &Effort) -> Answer {
        let outcome = if method.plain { self.solve_plainly(board, effort) } else { Guide::solve(*self, board, effort) };
        Answer::new(outcome, |directions| {
            let mut board = board.clone();
            let tiles: Vec<u8> =
                directions.iter().flat_map(|&direction| board.slide(self.puzzle(), direction)).collect();
            let letter = |direction: &Direction| b"ULRD"[*direction as usize] as char;
            let (moved, letters) = (tiles.iter().map(u8::to_string).collect::<Vec<_>>(), directions.iter().map(letter));
            let text = format!("  tiles moved: {}\n  the blank goes: {}", moved.join(" "), letters.collect::<String>());
            Solution { moves: tiles.into(), text }
        })
    }
}
