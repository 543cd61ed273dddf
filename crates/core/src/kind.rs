//! What the core needs of each kind of problem.

use crate::format::Header;
use crate::{Error, Id, Result, Table};

/// A kind of problem, implemented by its heuristic. A `body` is the kind's own lines of a manifest.
pub(crate) trait Kind {
    /// Refuses a body that no spec could give.
    fn check_body(body: &str) -> Result<()>
    where
        Self: Sized;

    /// Refuses that too, and tables whose headers are not those that the body needs.
    fn check_tables(body: &str, tables: &[(Id, &Header)]) -> Result<()>
    where
        Self: Sized;

    /// The heuristic of a body and of tables that have passed [`check_tables`](Self::check_tables).
    fn open(body: &str, tables: &[Table]) -> Result<Self>
    where
        Self: Sized;

    /// The goal, as [`estimate_bytes`](Self::estimate_bytes) takes a state.
    fn goal_bytes(&self) -> Vec<u8>;

    /// Checks a state, and returns a lower bound on its cost.
    fn estimate_bytes(&self, state: &[u8]) -> Result<u32>;

    /// The goal's estimate, for a kind that has a quicker way to it than by checking the goal.
    fn estimate_goal(&self) -> Result<u32> {
        self.estimate_bytes(&self.goal_bytes())
    }

    /// The estimate of each of the states that lie end to end; or the first bad one's number, and its fault.
    fn estimate_each(&self, states: &[u8], estimates: &mut [u32]) -> Result<(), (usize, Error)> {
        let length = self.goal_bytes().len().max(1);
        for (number, (state, estimate)) in states.chunks(length).zip(estimates).enumerate() {
            *estimate = self.estimate_bytes(state).map_err(|error| (number, error))?;
        }
        Ok(())
    }

    /// Whether it is certain that no move changes the estimate by more than its cost.
    fn is_consistent(&self) -> bool;
}
