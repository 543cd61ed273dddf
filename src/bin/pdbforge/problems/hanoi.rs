use pdbforge_loader::hanoi::{Move, Puzzle, State};
use pdbforge_solve::hanoi::{Guide, random_states, read_states};
use pdbforge_solve::{Effort, Instance, ReadError};

use super::{Answer, Method, Problem};
use crate::error::Result;

pub fn baselines(puzzle: &Puzzle) -> [(&'static str, Guide<'_>); 1] {
    [("infinite-peg", Guide::InfinitePeg(puzzle))]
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

    fn random(&self, seed: u64) -> Result<impl Iterator<Item = State>> {
        Ok(random_states(self.puzzle(), seed))
    }

    fn estimate(&self, state: &State) -> u32 {
        Guide::estimate(*self, *state)
    }

    fn solve(&self, &state: &State, method: &Method, effort: &Effort) -> Result<Answer> {
        let by_halves = method.half_depth.then(|| self.solve_by_halves(state, effort)).flatten();
        let outcome = by_halves.unwrap_or_else(|| {
            if method.plain { self.solve_plainly(state, effort) } else { Guide::solve(*self, state, effort) }
        });
        Answer::new(outcome, |moves| {
            let mut state = state;
            for step in moves {
                let (next, possible) = self.puzzle().between(state, step.from, step.to)?;
                if possible != *step {
                    return None;
                }
                state = next;
            }
            if state != self.puzzle().goal() {
                return None;
            }
            let written: Vec<_> = moves.iter().map(|Move { disk, from, to }| format!("{disk}:{from}>{to}")).collect();
            let moves = moves.iter().map(|&Move { disk, from, to }| vec![disk, from, to]).collect();
            Some((moves, format!("  disk:from>to  {}", written.join(" "))))
        })
    }
}
