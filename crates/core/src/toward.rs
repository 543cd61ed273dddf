//! A database's heuristic to another goal.

use std::fmt;

use crate::database::Database;
use crate::moves::Moves;
use crate::puzzle_kind::Route;
use crate::rearrangement::Rearrangement;
use crate::{Error, ErrorKind, Result};

/// How many states are renamed before they are estimated together.
const BATCH: usize = 2048;

/// Lower bounds on the costs from states to one goal. It keeps its tables open, and threads may share it.
///
/// | Kind | The database's own tables serve |
/// |---|---|
/// | Sliding tiles | Any goal whose blank is where a turn or a mirror image of the board takes the database's |
/// | Hanoi | Any goal. Unless all its disks are on one peg, the estimates are weaker and slower, and need a table without merged disks. |
/// | Permutation | Any goal if the pieces are distinct. Otherwise, one with each colour's pieces in the homes of one colour. |
/// | With costs | Only the database's own goal |
///
/// ```
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
/// let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
/// let blank_last = database.toward(&[1, 2, 3, 4, 5, 6, 7, 8, 0])?;
/// assert_eq!(blank_last.estimate(&[1, 2, 3, 4, 5, 6, 0, 7, 8])?, 2);
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Clone)]
pub struct Toward {
    /// The database whose tables are read, which may have been built for this goal.
    database: Database,
    /// Those of the database that was asked. They check states.
    moves: Moves,
    goal: Vec<u8>,
    route: Route,
}

impl Toward {
    /// Refuses a goal that the database's own tables cannot serve, with [`ErrorKind::WrongKind`].
    pub fn new(database: &Database, goal: &[u8]) -> Result<Self> {
        let cause = "the database's tables cannot serve this goal; `pdbforge solve --goal` builds some that do";
        Self::with_tables(database, goal, |_| Err(Error::new(ErrorKind::WrongKind, cause)))
    }

    /// Where the database's own tables cannot serve the goal, it calls `other` with a goal. That must give the database
    /// that is made in the same way for that goal, as `pdbforge::Companions` does.
    pub fn with_tables<E: From<Error>>(
        database: &Database,
        goal: &[u8],
        other: impl FnOnce(&[u8]) -> Result<Database, E>,
    ) -> Result<Self, E> {
        let moves = database.moves()?;
        let of_goal = |error: Error| Error::new(error.kind(), format!("the goal: {}", error.detail()));
        let mut checked = database.goal();
        moves.check(goal, &mut checked).map_err(of_goal)?;
        let route = database.heuristic().as_puzzle()?.route(&checked).map_err(of_goal)?;
        let database = match &route {
            Route::Renaming { served: Some(served), .. } => other(served)?,
            _ => database.clone(),
        };
        let toward = Self { database, moves, goal: checked, route };
        if !matches!(toward.estimate(goal), Ok(0)) {
            return Err(Error::new(ErrorKind::WrongKind, "the further tables are for another goal").into());
        }
        Ok(toward)
    }

    /// The goal.
    pub fn goal(&self) -> &[u8] {
        &self.goal
    }

    /// Checks a state, and returns a lower bound on the cost from it to the goal.
    pub fn estimate(&self, state: &[u8]) -> Result<u32> {
        let mut checked = self.goal.clone();
        self.moves.check(state, &mut checked)?;
        let mut estimate = [0];
        self.estimate_many(&checked, &mut estimate).map_err(|(_, error)| error)?;
        Ok(estimate[0])
    }

    /// Fills in the [`estimate`](Self::estimate) of each of the states that lie end to end in `states`.
    /// The error has the first bad state's number, from 0.
    pub fn estimate_many(&self, states: &[u8], estimates: &mut [u32]) -> Result<(), (usize, Error)> {
        let estimator = match &self.route {
            Route::Renaming { renaming, .. } => {
                return self.with_renamed(renaming, states, estimates, 1, Database::estimate_many);
            }
            Route::Function(estimator) => estimator,
        };
        let mut values = vec![0; self.database.tables().len()];
        for (number, (state, estimate)) in states.chunks(self.goal.len()).zip(estimates).enumerate() {
            *estimate = estimator(state, &mut values).map_err(|error| (number, error))?;
        }
        Ok(())
    }

    /// What [`Database::group_values`] does, for this goal.
    pub fn group_values(&self, states: &[u8], values: &mut [u32]) -> Result<(), (usize, Error)> {
        let groups = self.database.tables().len();
        let estimator = match &self.route {
            Route::Renaming { renaming, .. } => {
                return self.with_renamed(renaming, states, values, groups, Database::group_values);
            }
            Route::Function(estimator) => estimator,
        };
        for (number, (state, own)) in states.chunks(self.goal.len()).zip(values.chunks_exact_mut(groups)).enumerate() {
            estimator(state, own).map_err(|error| (number, error))?;
        }
        Ok(())
    }

    /// Renames the states, and has the database `fill` in so many results for each.
    fn with_renamed(
        &self,
        renaming: &Rearrangement,
        states: &[u8],
        results: &mut [u32],
        per_state: usize,
        fill: impl Fn(&Database, &[u8], &mut [u32]) -> Result<(), (usize, Error)>,
    ) -> Result<(), (usize, Error)> {
        let width = self.goal.len();
        let mut renamed = Vec::new();
        let batches = states.chunks(BATCH * width).zip(results.chunks_mut(BATCH * per_state));
        for (first, (states, results)) in (0..).step_by(BATCH).zip(batches) {
            renamed.resize(states.len(), 0);
            renaming.apply_to_each(states, &mut renamed);
            if let Err((number, error)) = fill(&self.database, &renamed, results) {
                // The database's error has the new names, so a fault of the state as it was given is preferred.
                let state = states.chunks(width).nth(number).unwrap_or_default();
                let error = self.moves.check(state, &mut self.goal.clone()).err().unwrap_or(error);
                return Err((first + number, error));
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Toward {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Toward").field("goal", &self.goal).finish_non_exhaustive()
    }
}
