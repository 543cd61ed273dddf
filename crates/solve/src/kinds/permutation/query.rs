//! Makes a query with any goal, moves and rotation into one with a heuristic's own.

use std::sync::Arc;

use pdbforge_core::Database;
use pdbforge_core::permutation::{Heuristic, Puzzle, State};
use pdbforge_read::permutation::renaming::{self, Renamed};

use super::Guide;
use crate::problem::{Error, Move, Query, Solution, of_reader};

/// A query as it is searched.
pub struct Translation<'a> {
    /// What was asked.
    puzzle: &'a Puzzle,
    query: &'a Query<'a, State>,
    /// What is searched.
    pub guide: Guide<'a>,
    pub state: &'a State,
}

/// Does some work with a query's translation.
pub fn translate<T>(
    guide: Guide<'_>,
    query: &Query<'_, State>,
    work: impl FnOnce(&Translation<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let puzzle = guide.puzzle();
    if query.goal.is_none() && query.rotation.is_none() && query.within.is_none() {
        return work(&Translation { puzzle, query, guide, state: query.start });
    }
    let Renamed { puzzle: other, start } = renamed(puzzle, query)?;
    let database;
    let guide = match (guide_within(guide, query)?, &other, query.goal) {
        (Guide::Database(_), Some(other), Some(goal)) => {
            database = query.tables.for_goal(&puzzle.pieces_of(goal))?;
            let heuristic = heuristic_of(&database, puzzle)?;
            if heuristic.puzzle().move_states() != other.move_states() {
                return Err(Error::Tables("the further tables are for another goal".to_owned()));
            }
            Guide::Database(heuristic)
        }
        (_, Some(other), _) => Guide::None(other),
        (guide, None, _) => guide,
    };
    work(&Translation { puzzle, query, guide, state: &start })
}

/// The guide whose moves a query may use.
fn guide_within<'a>(guide: Guide<'a>, query: &Query<'a, State>) -> Result<Guide<'a>, Error> {
    let Some(database) = query.within else { return Ok(guide) };
    let heuristic = heuristic_of(database, guide.puzzle())?;
    Ok(Guide::Database(heuristic))
}

/// The state and the puzzle that are searched. It refuses a start that is known not to reach the goal.
pub fn renamed(puzzle: &Puzzle, query: &Query<'_, State>) -> Result<Renamed, Error> {
    let searched = guide_within(Guide::None(puzzle), query)?.puzzle();
    let goal = query.goal.map_or_else(|| puzzle.goal(), |goal| renaming::plain(puzzle, goal));
    renaming::rename(searched, &turned_start(puzzle, query), &goal).map_err(|fault| match query.within {
        Some(_) => Error::Refused(format!(
            "the state is outside the group of the chosen moves: no sequence of {} solves it",
            searched.moves().join(" ")
        )),
        None => of_reader(fault),
    })
}

fn turned_start(puzzle: &Puzzle, query: &Query<'_, State>) -> State {
    query.rotation.map_or_else(|| query.start.clone(), |rotation| rotation.turned(puzzle, query.start))
}

/// Whether a query's start is its goal.
pub fn is_solved(puzzle: &Puzzle, query: &Query<'_, State>) -> bool {
    let state = turned_start(puzzle, query);
    match query.goal {
        Some(goal) => puzzle.pieces_of(&state) == puzzle.pieces_of(goal),
        None => puzzle.is_solved(&state),
    }
}

/// That of a further database, which must have the puzzle's pieces.
pub fn heuristic_of<'a>(database: &'a Database, puzzle: &Puzzle) -> Result<&'a Heuristic, Error> {
    match database.heuristic() {
        pdbforge_core::Heuristic::Permutation(heuristic) if heuristic.puzzle().pieces() == puzzle.pieces() => {
            Ok(heuristic)
        }
        _ => Err(Error::Tables("the further tables are for another puzzle".to_owned())),
    }
}

impl Translation<'_> {
    /// The spec's stages, unless a baseline is searched or other moves are.
    pub fn stages(&self) -> Result<Vec<Arc<Database>>, Error> {
        match self.guide {
            Guide::Database(heuristic) if heuristic.puzzle().move_states() == self.puzzle.move_states() => {
                self.query.tables.stages()
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Makes the search's moves on the query's start and writes them out, unless they miss its goal.
    pub fn replay(&self, steps: &[usize]) -> Option<Solution> {
        let puzzle = self.puzzle;
        let mut state = self.query.start.clone();
        let mut names = Vec::new();
        for &step in steps {
            let searched = self.guide.puzzle().moves().get(step)?;
            let name = self.query.rotation.map_or(searched.as_str(), |rotation| rotation.meant_by(searched));
            state = puzzle.moved(&state, puzzle.moves().iter().position(|own| own == name)?);
            names.push(name.to_owned());
        }
        let lines = vec![names.join(" ")];
        is_solved(puzzle, &self.query.from(&state))
            .then(|| Solution::new(names.into_iter().map(Move::Name).collect(), lines))
    }
}
