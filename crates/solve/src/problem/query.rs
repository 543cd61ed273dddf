//! An instance with its goal, and the source of any further tables that it needs.

use std::sync::Arc;

use pdbforge_core::Database;

use super::Error;
use super::rotation::Rotation;

/// Gives the databases that belong with a problem's own. `pdbforge::Companions` builds them.
pub trait FurtherTables: Sync {
    /// The one that is made in the same way for another goal, which is written as [`Database::estimate`] takes a state.
    fn for_goal(&self, goal: &[u8]) -> Result<Arc<Database>, Error>;

    /// One for each stage that the spec names, in order.
    fn stages(&self) -> Result<Vec<Arc<Database>>, Error>;
}

pub(crate) struct NoTables;

impl FurtherTables for NoTables {
    fn for_goal(&self, _: &[u8]) -> Result<Arc<Database>, Error> {
        Err(Error::Refused("this goal needs other tables, and the query has no source of them".to_owned()))
    }

    fn stages(&self) -> Result<Vec<Arc<Database>>, Error> {
        Ok(Vec::new())
    }
}

/// What is asked of a [`Problem`](super::Problem): the way from one state to another.
pub struct Query<'a, State> {
    pub(crate) start: &'a State,
    pub(crate) goal: Option<&'a State>,
    pub(crate) tables: &'a dyn FurtherTables,
    pub(crate) wildcards: usize,
    pub(crate) within: Option<&'a Database>,
    pub(crate) rotation: Option<&'a Rotation>,
    /// The length of the solutions that are to be listed, if that is not the optimal one.
    pub(crate) length: Option<u32>,
}

impl<State> Clone for Query<'_, State> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<State> Copy for Query<'_, State> {}

impl<'a, State> Query<'a, State> {
    /// From `start` to the problem's own goal, with its own tables alone.
    pub fn new(start: &'a State) -> Self {
        Self { start, goal: None, tables: &NoTables, wildcards: 0, within: None, rotation: None, length: None }
    }

    /// To another goal, if there is one.
    #[must_use]
    pub fn goal(self, goal: Option<&'a State>) -> Self {
        Self { goal, ..self }
    }

    /// With a source of further tables.
    #[must_use]
    pub fn tables(self, tables: &'a dyn FurtherTables) -> Self {
        Self { tables, ..self }
    }

    /// For an instance that has so many [wildcards](crate::Instance::wildcards). The search ignores them. With any, a
    /// shorter solution may be allowed, so the answer's lower bound is 0 and it is not called optimal.
    #[must_use]
    pub fn wildcards(self, wildcards: usize) -> Self {
        Self { wildcards, ..self }
    }

    /// With only the moves of another database of the same permutation puzzle, and with its tables, if there is one. Any
    /// [further tables](Self::tables) must then be that database's. `pdbforge::Spec::with_moves` gives its spec.
    #[must_use]
    pub fn within(self, within: Option<&'a Database>) -> Self {
        Self { within, ..self }
    }

    /// With the goal in one of the problem's [rotations](super::Problem::rotations), if there is one.
    #[must_use]
    pub fn rotation(self, rotation: Option<&'a Rotation>) -> Self {
        Self { rotation, ..self }
    }

    /// The same from another start.
    pub(crate) fn from(self, start: &'a State) -> Self {
        Self { start, ..self }
    }

    pub(crate) fn of_length(self, length: u32) -> Self {
        Self { length: Some(length), ..self }
    }

    /// The start, for a problem that has one goal.
    pub(crate) fn start_without_goal(&self) -> Result<&'a State, Error> {
        if self.goal.is_some() { Err(Error::one_goal()) } else { Ok(self.start) }
    }
}
