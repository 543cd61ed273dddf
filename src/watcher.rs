//! How a program follows a build or a proof.

use pdbforge_core::{Id, Progress, Unwatched};

/// A table that is about to be computed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TablePlan {
    /// The name of the database that needs it.
    pub database: String,
    /// What to call it, such as "tiles 1-7".
    pub label: String,
    /// Its count of entries, which for some tables is an estimate.
    pub entries: u64,
    /// About how much memory it takes.
    pub memory_bytes: u64,
    /// About how much disk its scratch files take, if it has any.
    pub scratch_bytes: Option<u64>,
}

/// Is told how work goes. Each method does nothing unless it is implemented.
pub trait Watcher: Sync {
    /// A table is about to be computed. What this returns follows it, and is dropped at its end.
    fn table(&self, _table: &TablePlan) -> Box<dyn Progress + '_> {
        Box::new(Unwatched)
    }

    /// The same for a table that is about to be proved.
    fn proof(&self, _table: Id) -> Box<dyn Progress + '_> {
        Box::new(Unwatched)
    }

    /// The same for a search for better groups.
    fn tuning(&self) -> Box<dyn Progress + '_> {
        Box::new(Unwatched)
    }

    /// The same for a long level of a [`Census`](crate::Census).
    fn census(&self) -> Box<dyn Progress + '_> {
        Box::new(Unwatched)
    }

    /// A census has found that so many states are at this distance from the goal.
    fn level(&self, _distance: usize, _states: u64) {}

    /// Something that the user may want to know.
    fn note(&self, _message: &str) {}

    /// Something is wrong in the store, though the work can go on.
    fn warn(&self, _message: &str) {}
}

impl Watcher for Unwatched {}
