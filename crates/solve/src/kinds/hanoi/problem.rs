//! The Towers of Hanoi as a [`Problem`].

use pdbforge_core::hanoi::{self, Layout, Puzzle, State};
use pdbforge_read::hanoi as read;

use super::{Guide, draw, random_states, read_states};
use crate::problem::{Answer, Error, Method, Move, Problem, Query, Solution, Task, choose_baseline, of_reader};
use crate::{Account, Effort, Instance, ReadError};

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
        self.puzzle().pegs_of(*state).iter().map(u8::to_string).collect()
    }

    fn state_of(&self, pegs: &[u8]) -> Result<State, Error> {
        Ok(self.puzzle().state(pegs)?)
    }

    fn bytes_of(&self, state: &State) -> Vec<u8> {
        self.puzzle().pegs_of(*state)
    }

    fn goal(&self) -> Option<State> {
        Some(self.puzzle().goal())
    }

    fn scramble(&self, _: &State, solution: &[Move]) -> Result<String, Error> {
        let mut words = Vec::new();
        for step in solution.iter().rev() {
            let Move::Numbers(numbers) = step else { return Err(Error::WrongMoves) };
            let &[disk, from, to] = &numbers[..] else { return Err(Error::WrongMoves) };
            words.push(Move::Numbers(vec![disk, to, from]).to_string());
        }
        Ok(words.join(" "))
    }

    fn apply(&self, state: &State, moves: &str) -> Result<State, Error> {
        read::apply(moves, *state, self.puzzle()).map_err(of_reader)
    }

    fn draw(&self, start: &State, moves: &[Move]) -> Result<Vec<Vec<String>>, Error> {
        draw::towers(self.puzzle(), *start, moves).ok_or(Error::WrongMoves)
    }

    fn random(&self, seed: u64) -> impl Iterator<Item = State> {
        random_states(self.puzzle(), seed)
    }

    fn estimate(&self, state: &State) -> u32 {
        Guide::estimate(*self, *state)
    }

    fn solve(&self, state: &State, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        self.answer(&Query::new(state), method, effort)
    }

    fn bound(&self, query: &Query<'_, State>) -> Result<u32, Error> {
        let puzzle = self.puzzle();
        Ok(Guide::estimate(*self, puzzle.renamed(*query.start, &peg_names(puzzle, query)?)))
    }

    fn answer(&self, query: &Query<'_, State>, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        if method.fast {
            return Err(Error::only_optimal());
        }
        let puzzle = self.puzzle();
        let names = peg_names(puzzle, query)?;
        let state = puzzle.renamed(*query.start, &names);
        let outcome = if method.half_depth
            && let Some(outcome) = self.solve_by_halves(state, effort)
        {
            outcome
        } else if method.plain {
            self.solve_plainly(state, effort)
        } else {
            Guide::solve(*self, state, effort)
        };
        Answer::new(outcome, |steps| replay(puzzle, query, &names, steps))
    }
}

/// The names that make the goal's peg 0. They exchange two pegs, so they also undo themselves.
fn peg_names(puzzle: &Puzzle, query: &Query<'_, State>) -> Result<[u8; 8], Error> {
    let mut names = std::array::from_fn(|peg| peg as u8);
    if let Some(&goal) = query.goal {
        names.swap(0, read::only_peg(goal, puzzle).map_err(of_reader)?.into());
    }
    Ok(names)
}

fn replay(puzzle: &Puzzle, query: &Query<'_, State>, names: &[u8; 8], steps: &[hanoi::Move]) -> Option<Solution> {
    let mut state = *query.start;
    let mut moves = Vec::new();
    for &hanoi::Move { disk, from, to } in steps {
        let from = *names.get(usize::from(from))?;
        let to = *names.get(usize::from(to))?;
        let (next, possible) = puzzle.between(state, from, to)?;
        if possible != (hanoi::Move { disk, from, to }) {
            return None;
        }
        state = next;
        moves.push(Move::Numbers(vec![disk.into(), from.into(), to.into()]));
    }
    if state != query.goal.copied().unwrap_or(puzzle.goal()) {
        return None;
    }
    let written: Vec<String> = moves.iter().map(Move::to_string).collect();
    Some(Solution::new(moves, vec![format!("disk:from>to  {}", written.join(" "))]))
}
