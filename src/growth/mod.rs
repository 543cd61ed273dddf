//! Counts the states at each distance from the goal, and stores no table.
//!
//! A kind of problem gives a [`Space`]. The [`choice`] takes one of its indexed searches, which have a bit or two for
//! each state, or else the search of [`lists`]. The [`census`] runs that level by level, with its [`snapshots`].
//! A space whose moves have costs is counted [`by_cost`] instead.

mod by_cost;
mod census;
mod choice;
mod lists;
pub mod pieces;
mod snapshots;
mod sources;
pub mod space;

pub use census::{Census, Growth};
pub use sources::StateSpace;
