//! A problem with costs as a [`Problem`]. A state is its bytes, and each sort of puzzle keeps its own reader and pictures.

use pdbforge_core::units;
use pdbforge_core::weighted::{Layout, Metric, Puzzle};
use pdbforge_read::faults::RulesFault;
use pdbforge_read::{self as read, converted};
use pdbforge_search::weighted::{self as search, TOO_COSTLY, UNSOLVABLE};

use super::guide::{Guide, arrangement};
use crate::kinds::{permutation, tiles};
use crate::problem::{Answer, Error, Listing, Method, Move, Problem, Query, Take, Task, of_reader, of_search};
use crate::{Account, Effort, Instance, ReadError};

pub(crate) fn with_baseline<T: Task>(body: &str, name: Option<&str>, task: T) -> Result<T::Output, Error> {
    if let Some(name) = name.filter(|name| !name.eq_ignore_ascii_case("none")) {
        return Err(Error::Refused(format!("there is no baseline {name:?} for a problem with costs; it takes `none`")));
    }
    Ok(task.run(&Guide::without_tables(&Layout::parse(body)?)))
}

fn cannot_honour_costs(what: &str) -> Error {
    Error::Refused(format!("{what} counts each move as 1, and this database has costs"))
}

impl Guide<'_> {
    /// A state's picture.
    fn picture(&self, state: &[u8]) -> Result<Vec<String>, Error> {
        let mut pictures = match self.layout.puzzle() {
            Puzzle::Rules(system) => vec![vec![system.write(state)]],
            Puzzle::Tiles(puzzle, _) => {
                let plain = tiles::Guide::Manhattan(puzzle);
                plain.draw(&plain.state_of(state)?, &[])?
            }
            Puzzle::Permutation(puzzle, _) => {
                permutation::Guide::None(puzzle).draw(&arrangement(puzzle, state)?, &[])?
            }
        };
        Ok(pictures.remove(0))
    }
}

impl Problem for Guide<'_> {
    type State = Vec<u8>;

    const SOLVES_FAST: bool = true;
    const HAS_COSTS: bool = true;

    fn read(&self, text: &str) -> Vec<Result<Instance<Vec<u8>>, ReadError>> {
        let mut instances = self.read_with_goals(text, None);
        for read in &mut instances {
            if let Ok(Instance { line, goal: Some(_), .. }) = read {
                *read = Err(read::error_in_words(*line, "the text gives it a goal that is not this database's"));
            }
        }
        instances
    }

    fn read_with_goals(&self, text: &str, goal: Option<&Vec<u8>>) -> Vec<Result<Instance<Vec<u8>>, ReadError>> {
        self.account(text, goal).into_instances()
    }

    fn account(&self, text: &str, goal: Option<&Vec<u8>>) -> Account<Vec<u8>> {
        let goal = goal.map(Vec::as_slice).or(self.layout.target());
        let check = |instance: &Instance<Vec<u8>>| {
            let is_unsolvable =
                instance.goal.as_deref() == self.layout.target() && self.space.estimate(&instance.state) == UNSOLVABLE;
            if is_unsolvable { Err(RulesFault::Unsolvable.into()) } else { Ok(()) }
        };
        let account = match self.layout.puzzle() {
            Puzzle::Rules(system) => Ok(converted(
                read::rules::account(text, system, goal.map(<[u8]>::to_vec).as_ref()),
                |state| state,
                check,
            )),
            Puzzle::Tiles(puzzle, _) => {
                let goal = goal.map(|goal| read::tiles::any_board(goal, puzzle).map_err(of_reader)).transpose();
                goal.map(|goal| {
                    converted(read::tiles::account(text, puzzle, goal.as_ref()), |board| board.tiles().to_vec(), check)
                })
            }
            Puzzle::Permutation(puzzle, _) => {
                let goal = goal.map(|goal| arrangement(puzzle, goal)).transpose();
                goal.map(|goal| {
                    converted(
                        read::permutation::account(text, puzzle, goal.as_ref()),
                        |state| puzzle.pieces_of(&state),
                        check,
                    )
                })
            }
        };
        let mut account =
            account.unwrap_or_else(|error| vec![Err(read::error_in_words(1, format!("the goal: {error}")))].into());
        if let Some(target) = self.layout.target() {
            // A reader leaves out the puzzle's own goal, which is not this database's.
            let own = self.layout.puzzle().system().first_goal();
            for instance in account.instances.iter_mut().flatten() {
                instance.goal = Some(instance.goal.take().unwrap_or_else(|| own.clone())).filter(|goal| goal != target);
            }
        }
        account
    }

    fn read_goal(&self, text: &str) -> Result<Vec<u8>, Error> {
        let goal = match self.layout.puzzle() {
            Puzzle::Rules(system) => read::rules::read_goal(text, system),
            Puzzle::Tiles(puzzle, _) => read::tiles::read_goal(text, puzzle).map(|board| board.tiles().to_vec()),
            Puzzle::Permutation(puzzle, _) => {
                read::permutation::read_goal(text, puzzle).map(|state| puzzle.pieces_of(&state))
            }
        };
        goal.map_err(of_reader)
    }

    fn write(&self, state: &Vec<u8>) -> String {
        if let Puzzle::Permutation(puzzle, _) = self.layout.puzzle()
            && let Ok(state) = arrangement(puzzle, state)
        {
            return permutation::write_state(&state, puzzle);
        }
        self.space.system.write(state)
    }

    fn state_of(&self, bytes: &[u8]) -> Result<Vec<u8>, Error> {
        match self.layout.puzzle() {
            Puzzle::Rules(system) => system.check_state(bytes).map_err(Error::Refused)?,
            Puzzle::Tiles(puzzle, _) => {
                read::tiles::any_board(bytes, puzzle).map_err(of_reader)?;
            }
            Puzzle::Permutation(puzzle, _) => return Ok(puzzle.pieces_of(&arrangement(puzzle, bytes)?)),
        }
        Ok(bytes.to_vec())
    }

    fn bytes_of(&self, state: &Vec<u8>) -> Vec<u8> {
        state.clone()
    }

    fn goal(&self) -> Option<Vec<u8>> {
        Some(self.space.system.first_goal())
    }

    fn is_solved(&self, query: &Query<'_, Vec<u8>>) -> bool {
        query.goal.map_or_else(|| self.space.goals.contains(query.start), |goal| goal == query.start)
    }

    fn check_reach(&self, query: &Query<'_, Vec<u8>>) -> Result<(), Error> {
        query.goal.map_or(Ok(()), |goal| self.check_reachable(query.start, goal))
    }

    fn notation(&self, start: &Vec<u8>, moves: &[Move]) -> Result<String, Error> {
        match self.layout.puzzle() {
            Puzzle::Tiles(puzzle, _) => tiles::slides::write(start, puzzle.width(), moves),
            _ => Ok(Vec::from_iter(moves.iter().map(Move::to_string)).join(" ")),
        }
    }

    fn scramble(&self, start: &Vec<u8>, solution: &[Move]) -> Result<String, Error> {
        match self.layout.puzzle() {
            Puzzle::Rules(_) => {
                Err(Error::Refused("a rule need not have an inverse, so rules have no scrambles".to_owned()))
            }
            Puzzle::Tiles(puzzle, _) => tiles::slides::undoing(start, puzzle.width(), solution),
            Puzzle::Permutation(puzzle, _) => permutation::scramble::undoing(puzzle, solution),
        }
    }

    fn apply(&self, state: &Vec<u8>, moves: &str) -> Result<Vec<u8>, Error> {
        let result = match self.layout.puzzle() {
            Puzzle::Rules(_) => self.apply_rules(state, moves),
            Puzzle::Tiles(puzzle, metric) => {
                let board = read::tiles::any_board(state, puzzle).map_err(of_reader)?;
                read::tiles::apply(moves, &board, puzzle, *metric == Metric::MultiTile)
                    .map(|board| board.tiles().to_vec())
            }
            Puzzle::Permutation(puzzle, _) => read::permutation::apply(moves, &arrangement(puzzle, state)?, puzzle)
                .map(|state| puzzle.pieces_of(&state)),
        };
        result.map_err(of_reader)
    }

    fn draw(&self, start: &Vec<u8>, moves: &[Move]) -> Result<Vec<Vec<String>>, Error> {
        let mut state = start.clone();
        let mut pictures = vec![self.picture(&state)?];
        for name in moves {
            let successor = self.successors(&state).into_iter().find(|successor| successor.name == *name);
            state = successor.ok_or(Error::WrongMoves)?.step.state;
            pictures.push(self.picture(&state)?);
        }
        Ok(pictures)
    }

    fn random(&self, seed: u64) -> impl Iterator<Item = Vec<u8>> {
        let states: Box<dyn Iterator<Item = Vec<u8>>> = match (self.layout.puzzle(), self.layout.target()) {
            (Puzzle::Tiles(puzzle, _), None) => {
                Box::new(tiles::random_boards(puzzle, seed).map(|board| board.tiles().to_vec()))
            }
            (Puzzle::Permutation(puzzle, _), None) => {
                Box::new(permutation::random_states(puzzle, seed).map(|state| puzzle.pieces_of(&state)))
            }
            _ => Box::new(search::random_states(self.space.system, seed)),
        };
        states
    }

    fn estimate(&self, state: &Vec<u8>) -> u32 {
        self.space.estimate(state)
    }

    fn solve(&self, state: &Vec<u8>, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        self.answer(&Query::new(state), method, effort)
    }

    fn prepare(&self, query: &Query<'_, Vec<u8>>, _: &Method) -> Result<(), Error> {
        self.toward(query, |_| Ok(()))
    }

    fn bound(&self, query: &Query<'_, Vec<u8>>) -> Result<u32, Error> {
        match self.toward(query, |guide| Ok(guide.space.estimate(query.start)))? {
            UNSOLVABLE => Err(of_reader(RulesFault::Unsolvable.into())),
            estimate => Ok(estimate),
        }
    }

    fn answer(&self, query: &Query<'_, Vec<u8>>, method: &Method, effort: &Effort) -> Result<Answer, Error> {
        self.check_device(method, effort)?;
        self.toward(query, |guide| {
            let strategy = guide.strategy(method);
            let outcome = if method.fast {
                search::solve_fast(&guide.space, query.start, strategy, effort).map_err(of_search)?
            } else {
                search::solve(&guide.space, query.start, strategy, effort)
            };
            if outcome.lower_bound == TOO_COSTLY {
                let highest = units::count(TOO_COSTLY - 1);
                return Err(Error::Refused(format!(
                    "no solution costs {highest} or less, and no search counts higher"
                )));
            }
            let answer = Answer::new(outcome, |steps| guide.replay(query.start, steps))?;
            Ok(Answer { is_fast: method.fast, ..answer }.with_wildcards(query.wildcards))
        })
    }

    fn list(&self, _: &Query<'_, Vec<u8>>, _: &Effort, _: &mut Take<'_>) -> Result<Listing, Error> {
        Err(cannot_honour_costs("the search that lists solutions"))
    }

    fn check_device(&self, _: &Method, effort: &Effort) -> Result<(), Error> {
        if pdbforge_search::device_of(effort).is_some() {
            return Err(cannot_honour_costs("the GPU's search"));
        }
        Ok(())
    }
}
