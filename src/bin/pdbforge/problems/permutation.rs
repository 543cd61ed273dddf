use pdbforge_loader::permutation::{Puzzle, State};
use pdbforge_solve::permutation::{Guide, random_states, read_states, write_state};
use pdbforge_solve::{Effort, Instance, Prediction, ReadError};

use super::{Answer, Method, Problem};
use crate::error::Result;

pub fn baselines(puzzle: &Puzzle) -> [(&'static str, Guide<'_>); 1] {
    [("none", Guide::None(puzzle))]
}

impl Problem for Guide<'_> {
    type State = State;

    fn read(&self, text: &str) -> Vec<Result<Instance<State>, ReadError>> {
        read_states(text, self.puzzle())
    }

    fn write(&self, state: &State) -> String {
        write_state(state, self.puzzle())
    }

    fn random(&self, seed: u64) -> Result<impl Iterator<Item = State>> {
        Ok(random_states(self.puzzle(), seed))
    }

    fn predict(&self, bound: Option<u32>, seed: u64) -> Option<(u32, Prediction)> {
        let bound = bound.unwrap_or_else(|| self.typical_length());
        Some((bound, Guide::predict(*self, bound, seed)))
    }

    fn estimate(&self, state: &State) -> u32 {
        Guide::estimate(*self, state)
    }

    fn solve(&self, state: &State, method: &Method, effort: &Effort) -> Result<Answer> {
        let outcome = if method.plain { self.solve_plainly(state, effort) } else { Guide::solve(*self, state, effort) };
        Answer::new(outcome, |moves| {
            let puzzle = self.puzzle();
            let mut state = state.clone();
            let mut names = Vec::new();
            for &step in moves {
                names.push(puzzle.moves().get(step)?.as_str());
                state = puzzle.moved(&state, step);
            }
            if state != puzzle.goal() {
                return None;
            }
            let text = format!("  {}", names.join(" "));
            Some((names.into(), text))
        })
    }
}
