//! Sliding tiles as a [`Problem`].

use pdbforge_core::tiles::{Board, Layout};
use pdbforge_read::tiles as read;
use pdbforge_search::device_of;
use pdbforge_search::tiles as search;

use super::query::{Translation, renamed, translate};
use super::{Guide, draw, random_boards, read_boards, slides};
use crate::problem::{
    Answer, Error, Lister, Listing, Method, Move, Problem, Query, Take, Task, choose_baseline, of_reader, of_search,
};
use crate::{Account, Effort, Instance, Prediction, ReadError};

pub(crate) fn with_baseline<T: Task>(body: &str, name: Option<&str>, task: T) -> Result<T::Output, Error> {
    let puzzle = Layout::parse(body)?.puzzle;
    let baselines = [("manhattan", Guide::Manhattan(&puzzle)), ("linear-conflict", Guide::LinearConflict(&puzzle))];
    Ok(task.run(&choose_baseline(name, &baselines)?))
}

/// Tells a search that its device has ended from one that a limit has.
fn check_failure(effort: &Effort, lower_bound: u32) -> Result<(), Error> {
    match device_of(effort).and_then(|device| device.failure()) {
        Some(cause) => Err(Error::Device(format!("{cause}; the board needs at least {lower_bound} moves"))),
        None => Ok(()),
    }
}

impl Problem for Guide<'_> {
    type State = Board;

    const SOLVES_FAST: bool = true;
    const RESUMES: bool = true;

    fn read(&self, text: &str) -> Vec<Result<Instance<Board>, ReadError>> {
        read_boards(text, self.puzzle())
    }

    fn read_with_goals(&self, text: &str, goal: Option<&Board>) -> Vec<Result<Instance<Board>, ReadError>> {
        self.account(text, goal).into_instances()
    }

    fn account(&self, text: &str, goal: Option<&Board>) -> Account<Board> {
        read::account(text, self.puzzle(), goal)
    }

    fn read_goal(&self, text: &str) -> Result<Board, Error> {
        read::read_goal(text, self.puzzle()).map_err(of_reader)
    }

    fn write(&self, board: &Board) -> String {
        board.to_string()
    }

    fn state_of(&self, tiles: &[u8]) -> Result<Board, Error> {
        read::any_board(tiles, self.puzzle()).map_err(of_reader)
    }

    fn bytes_of(&self, board: &Board) -> Vec<u8> {
        board.tiles().to_vec()
    }

    fn goal(&self) -> Option<Board> {
        Some(self.puzzle().goal().clone())
    }

    fn check_reach(&self, query: &Query<'_, Board>) -> Result<(), Error> {
        renamed(self.puzzle(), query.start, query.goal.unwrap_or(self.puzzle().goal())).map(drop)
    }

    fn notation(&self, start: &Board, moves: &[Move]) -> Result<String, Error> {
        slides::write(start.tiles(), self.puzzle().width(), moves)
    }

    fn scramble(&self, start: &Board, solution: &[Move]) -> Result<String, Error> {
        slides::undoing(start.tiles(), self.puzzle().width(), solution)
    }

    fn apply(&self, state: &Board, moves: &str) -> Result<Board, Error> {
        read::apply(moves, state, self.puzzle(), false).map_err(of_reader)
    }

    fn draw(&self, start: &Board, moves: &[Move]) -> Result<Vec<Vec<String>>, Error> {
        draw::boards(self.puzzle(), start, moves).ok_or(Error::WrongMoves)
    }

    fn random(&self, seed: u64) -> impl Iterator<Item = Board> {
        random_boards(self.puzzle(), seed)
    }

    fn predict(&self, bound: Option<u32>, seed: u64) -> Option<Prediction> {
        let bound = bound.unwrap_or_else(|| search::typical_length(self.puzzle()));
        Some(Guide::predict(*self, bound, seed))
    }

    fn estimate(&self, board: &Board) -> u32 {
        Guide::estimate(*self, board)
    }

    fn solve(&self, board: &Board, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        self.answer(&Query::new(board), method, effort)
    }

    fn prepare(&self, query: &Query<'_, Board>, _: &Method) -> Result<(), Error> {
        translate(*self, query, |_| Ok(()))
    }

    fn bound(&self, query: &Query<'_, Board>) -> Result<u32, Error> {
        translate(*self, query, |translation| Ok(translation.guide.estimate(&translation.board)))
    }

    fn suits_gpu(&self) -> bool {
        matches!(self, Guide::Database(heuristic) if !heuristic.groups().is_empty())
    }

    fn check_device(&self, method: &Method, effort: &Effort) -> Result<(), Error> {
        let Some(device) = device_of(effort) else { return Ok(()) };
        let refusal = match self {
            _ if method.fast || method.plain => {
                Err("the GPU serves neither the fast search nor the plain one".to_owned())
            }
            Guide::Database(heuristic) => device.check_tiles(heuristic),
            _ => Err("the GPU serves databases, and no baseline".to_owned()),
        };
        refusal.map_err(Error::Refused)
    }

    fn answer(&self, query: &Query<'_, Board>, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        self.check_device(method, effort)?;
        translate(*self, query, |translation| {
            let Translation { guide, ref board, .. } = *translation;
            let outcome = if method.fast {
                search::solve_fast(guide, board, effort).map_err(of_search)?
            } else if method.plain {
                guide.solve_plainly(board, effort)
            } else {
                guide.solve(board, effort)
            };
            if outcome.moves.is_none() {
                check_failure(effort, outcome.lower_bound)?;
            }
            Ok(Answer { is_fast: method.fast, ..Answer::new(outcome, |steps| translation.replay(steps))? })
        })
    }

    fn list(&self, query: &Query<'_, Board>, effort: &Effort, take: &mut Take<'_>) -> Result<Listing, Error> {
        translate(*self, query, |translation| {
            let mut lister = Lister::new(take);
            let found = |steps: &[_]| lister.add(translation.replay(steps));
            let (outcome, is_complete) =
                search::solve_wholly(translation.guide, &translation.board, query.length, effort, found);
            if outcome.moves.is_none() {
                check_failure(effort, outcome.lower_bound)?;
            }
            lister.finish(Answer::new(outcome, |steps| translation.replay(steps))?, is_complete)
        })
    }
}
