//! What the core needs of each kind of puzzle, so that its tables can serve another program's search.

use std::sync::Arc;

use crate::cost_array::CostArray;
use crate::moves::Moves;
use crate::rearrangement::Rearrangement;
use crate::{Error, ErrorKind, Result};

/// A kind of problem that has states and moves, implemented by its heuristic. Vertex cover is none.
pub(crate) trait PuzzleKind {
    /// Its moves; or those that lead from a state to its predecessors.
    fn moves(&self, is_backward: bool) -> Moves;

    /// How tables serve another goal, which its moves have checked.
    fn route(&self, goal: &[u8]) -> Result<Route>;

    /// Checks a state, and fills in a value for each group. The values start as zeros.
    fn group_values(&self, state: &[u8], values: &mut [u32]) -> Result<()>;

    /// The costs of the group with this number, which it has.
    fn cost_array(&self, group: usize) -> Result<CostArray<'_>>;
}

/// How tables serve a goal.
#[derive(Clone)]
pub(crate) enum Route {
    /// A state is renamed, and then looked up. With a `served` goal, it is looked up in the database that is built for
    /// that goal.
    Renaming { renaming: Rearrangement, served: Option<Vec<u8>> },
    /// A function checks a state, fills in each group's value, and gives the estimate.
    Function(Arc<Estimator>),
}

pub(crate) type Estimator = dyn Fn(&[u8], &mut [u32]) -> Result<u32> + Send + Sync;

/// Replaces a partition's values by those of another lookup of it, if their sum is larger.
pub(crate) fn keep_larger_sum(values: &mut [u32], others: &[u32]) {
    let sum = |values: &[u32]| values.iter().map(|&value| u64::from(value)).sum::<u64>();
    if sum(others) > sum(values) {
        values.copy_from_slice(others);
    }
}

/// The refusal of `group_values` by a dynamic database.
pub(crate) fn no_fixed_groups() -> Error {
    Error::new(
        ErrorKind::WrongKind,
        "a dynamic database chooses its groups anew for each state, so it has no fixed terms",
    )
}

/// The refusal of `cost_array` by a database whose tables are lists.
pub(crate) fn no_array() -> Error {
    let cause =
        "this database's tables are lists, so it has no array of costs to export; docs/format.md says how to read them";
    Error::new(ErrorKind::WrongKind, cause)
}
