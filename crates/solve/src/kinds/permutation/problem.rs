//! A permutation puzzle as a [`Problem`].

use pdbforge_core::permutation::{Layout, State};
use pdbforge_read::permutation as read;
use pdbforge_search::permutation as search;

use super::query::{self, Translation, heuristic_of, translate};
use super::{Guide, draw, random_states, read_states, scramble, write_state};
use crate::problem::{
    Answer, Error, Lister, Listing, Method, Move, Problem, Query, Rotation, Take, Task, choose_baseline, of_reader,
    of_search,
};
use crate::{Account, Effort, Instance, Prediction, ReadError};

pub(crate) fn with_baseline<T: Task>(body: &str, name: Option<&str>, task: T) -> Result<T::Output, Error> {
    let puzzle = Layout::parse(body)?.puzzle;
    let baselines = [("none", Guide::None(&puzzle))];
    Ok(task.run(&choose_baseline(name, &baselines)?))
}

impl Problem for Guide<'_> {
    type State = State;

    const SOLVES_FAST: bool = true;
    const RESUMES: bool = true;

    fn read(&self, text: &str) -> Vec<Result<Instance<State>, ReadError>> {
        read_states(text, self.puzzle())
    }

    fn read_with_goals(&self, text: &str, goal: Option<&State>) -> Vec<Result<Instance<State>, ReadError>> {
        self.account(text, goal).into_instances()
    }

    fn account(&self, text: &str, goal: Option<&State>) -> Account<State> {
        read::account(text, self.puzzle(), goal)
    }

    fn read_goal(&self, text: &str) -> Result<State, Error> {
        read::read_goal(text, self.puzzle()).map_err(of_reader)
    }

    fn write(&self, state: &State) -> String {
        write_state(state, self.puzzle())
    }

    fn state_of(&self, pieces: &[u8]) -> Result<State, Error> {
        let puzzle = self.puzzle();
        Ok(puzzle.state(pieces).or_else(|_| puzzle.taking_any_state().state(pieces))?)
    }

    fn bytes_of(&self, state: &State) -> Vec<u8> {
        self.puzzle().pieces_of(state)
    }

    fn goal(&self) -> Option<State> {
        Some(self.puzzle().goal())
    }

    fn is_solved(&self, query: &Query<'_, State>) -> bool {
        query::is_solved(self.puzzle(), query)
    }

    fn check_reach(&self, query: &Query<'_, State>) -> Result<(), Error> {
        query::renamed(self.puzzle(), query).map(drop)
    }

    fn rotations(&self) -> Result<Vec<Rotation>, Error> {
        Ok(Rotation::all(self.puzzle()))
    }

    fn scramble(&self, _: &State, solution: &[Move]) -> Result<String, Error> {
        scramble::undoing(self.puzzle(), solution)
    }

    fn apply(&self, state: &State, moves: &str) -> Result<State, Error> {
        read::apply(moves, state, self.puzzle()).map_err(of_reader)
    }

    fn draw(&self, start: &State, moves: &[Move]) -> Result<Vec<Vec<String>>, Error> {
        draw::states(self.puzzle(), start, moves).ok_or(Error::WrongMoves)
    }

    fn random(&self, seed: u64) -> impl Iterator<Item = State> {
        random_states(self.puzzle(), seed)
    }

    fn predict(&self, bound: Option<u32>, seed: u64) -> Option<Prediction> {
        if !search::is_predictable(*self) {
            return None;
        }
        let bound = bound.unwrap_or_else(|| self.typical_length());
        Some(Guide::predict(*self, bound, seed))
    }

    fn estimate(&self, state: &State) -> u32 {
        Guide::estimate(*self, state)
    }

    fn solve(&self, state: &State, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        self.answer(&Query::new(state), method, effort)
    }

    fn prepare(&self, query: &Query<'_, State>, method: &Method) -> Result<(), Error> {
        translate(*self, query, |translation| if method.fast { translation.stages().map(drop) } else { Ok(()) })
    }

    fn bound(&self, query: &Query<'_, State>) -> Result<u32, Error> {
        translate(*self, query, |translation| Ok(translation.guide.estimate(translation.state)))
    }

    fn answer(&self, query: &Query<'_, State>, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        translate(*self, query, |translation| {
            let Translation { guide, state, .. } = *translation;
            let outcome = if method.fast {
                let databases = translation.stages()?;
                let stages: Result<Vec<_>, _> = databases.iter().map(|own| heuristic_of(own, guide.puzzle())).collect();
                search::solve_fast(guide, state, &stages?, effort).map_err(of_search)?
            } else if method.plain {
                guide.solve_plainly(state, effort)
            } else {
                guide.solve(state, effort)
            };
            let answer = Answer { is_fast: method.fast, ..Answer::new(outcome, |steps| translation.replay(steps))? };
            Ok(answer.with_wildcards(query.wildcards))
        })
    }

    fn list(&self, query: &Query<'_, State>, effort: &Effort, take: &mut Take<'_>) -> Result<Listing, Error> {
        translate(*self, query, |translation| {
            let mut lister = Lister::new(take);
            let found = |steps: &[_]| lister.add(translation.replay(steps));
            let (outcome, is_complete) =
                search::solve_wholly(translation.guide, translation.state, query.length, effort, found);
            let answer = Answer::new(outcome, |steps| translation.replay(steps))?;
            lister.finish(answer.with_wildcards(query.wildcards), is_complete)
        })
    }
}
