//! A permutation puzzle as a [`Problem`].

use pdbforge_core::permutation::{Layout, Puzzle, State};

use super::{Guide, random_states, read_states, write_state};
use crate::problem::{Answer, Error, Method, Move, Problem, Solution, Task, choose_baseline};
use crate::{Effort, Instance, Prediction, ReadError};

pub(crate) fn with_baseline<T: Task>(body: &str, name: Option<&str>, task: T) -> Result<T::Output, Error> {
    let puzzle = Layout::parse(body)?.puzzle;
    let baselines = [("none", Guide::None(&puzzle))];
    Ok(task.run(&choose_baseline(name, &baselines)?))
}

impl Problem for Guide<'_> {
    type State = State;

    fn read(&self, text: &str) -> Vec<Result<Instance<State>, ReadError>> {
        read_states(text, self.puzzle())
    }

    fn write(&self, state: &State) -> String {
        write_state(state, self.puzzle())
    }

    fn random(&self, seed: u64) -> impl Iterator<Item = State> {
        random_states(self.puzzle(), seed)
    }

    fn predict(&self, bound: Option<u32>, seed: u64) -> Option<Prediction> {
        let bound = bound.unwrap_or_else(|| self.typical_length());
        Some(Guide::predict(*self, bound, seed))
    }

    fn estimate(&self, state: &State) -> u32 {
        Guide::estimate(*self, state)
    }

    fn solve(&self, state: &State, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        let outcome = if method.plain { self.solve_plainly(state, effort) } else { Guide::solve(*self, state, effort) };
        Answer::new(outcome, |steps| replay(self.puzzle(), state.clone(), steps))
    }
}

fn replay(puzzle: &Puzzle, mut state: State, steps: &[usize]) -> Option<Solution> {
    let mut names = Vec::new();
    for &step in steps {
        names.push(puzzle.moves().get(step)?.clone());
        state = puzzle.moved(&state, step);
    }
    if !puzzle.is_solved(&state) {
        return None;
    }
    let lines = vec![names.join(" ")];
    Some(Solution { moves: names.into_iter().map(Move::Name).collect(), lines })
}
