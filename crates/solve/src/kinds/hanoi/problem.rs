//! The Towers of Hanoi as a [`Problem`].

use pdbforge_core::hanoi::{self, Layout, Puzzle, State};

use super::{Guide, random_states, read_states};
use crate::problem::{Answer, Error, Method, Move, Problem, Solution, Task, choose_baseline};
use crate::{Effort, Instance, ReadError};

pub(crate) fn with_baseline<T: Task>(body: &str, name: Option<&str>, task: T) -> Result<T::Output, Error> {
    let puzzle = Layout::parse(body)?.puzzle;
    let baselines = [("infinite-peg", Guide::InfinitePeg(&puzzle))];
    Ok(task.run(&choose_baseline(name, &baselines)?))
}

impl Problem for Guide<'_> {
    type State = State;

    const NEEDS_ALL_MEMORY: bool = true;

    fn read(&self, text: &str) -> Vec<Result<Instance<State>, ReadError>> {
        read_states(text, self.puzzle())
    }

    fn write(&self, state: &State) -> String {
        self.puzzle().pegs_of(*state).iter().map(u8::to_string).collect()
    }

    fn random(&self, seed: u64) -> impl Iterator<Item = State> {
        random_states(self.puzzle(), seed)
    }

    fn estimate(&self, state: &State) -> u32 {
        Guide::estimate(*self, *state)
    }

    fn solve(&self, &state: &State, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        let outcome = if method.half_depth
            && let Some(outcome) = self.solve_by_halves(state, effort)
        {
            outcome
        } else if method.plain {
            self.solve_plainly(state, effort)
        } else {
            Guide::solve(*self, state, effort)
        };
        Answer::new(outcome, |steps| replay(self.puzzle(), state, steps))
    }
}

fn replay(puzzle: &Puzzle, mut state: State, steps: &[hanoi::Move]) -> Option<Solution> {
    let mut moves = Vec::new();
    let mut written = Vec::new();
    for &step in steps {
        let hanoi::Move { disk, from, to } = step;
        let (next, possible) = puzzle.between(state, from, to)?;
        if possible != step {
            return None;
        }
        state = next;
        moves.push(Move::Numbers(vec![disk.into(), from.into(), to.into()]));
        written.push(format!("{disk}:{from}>{to}"));
    }
    if state != puzzle.goal() {
        return None;
    }
    Some(Solution { moves, lines: vec![format!("disk:from>to  {}", written.join(" "))] })
}
