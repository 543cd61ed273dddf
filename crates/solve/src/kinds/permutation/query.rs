//! Makes a query with any goal into one with a heuristic's own.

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
    let Some(goal) = query.goal else {
        return work(&Translation { puzzle, query, guide, state: query.start });
    };
    let goal = renaming::plain(puzzle, goal);
    let Renamed { puzzle: other, start } = renaming::rename(puzzle, query.start, &goal).map_err(of_reader)?;
    let database;
    let guide = match (guide, &other) {
        (_, None) => guide,
        (Guide::Database(_), Some(other)) => {
            database = query.tables.for_goal(&puzzle.pieces_of(&goal))?;
            let heuristic = heuristic_of(&database, puzzle)?;
            if heuristic.puzzle().move_states() != other.move_states() {
                return Err(Error::Tables("the further tables are for another goal".to_owned()));
            }
            Guide::Database(heuristic)
        }
        (_, Some(other)) => Guide::None(other),
    };
    work(&Translation { puzzle, query, guide, state: &start })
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
            names.push(puzzle.moves().get(step)?.clone());
            state = puzzle.moved(&state, step);
        }
        let has_arrived = match self.query.goal {
            Some(goal) => puzzle.pieces_of(&state) == puzzle.pieces_of(goal),
            None => puzzle.is_solved(&state),
        };
        let lines = vec![names.join(" ")];
        has_arrived.then(|| Solution::new(names.into_iter().map(Move::Name).collect(), lines))
    }
}
