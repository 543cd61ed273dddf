//! The cost of every state of a system of rules, by a search backward from its goals.
//!
//! An [`Index`] is a decision diagram that numbers the states. It comes from a [`Formula`] or, where the rules reach few
//! of that formula's states, from a [`Listing`]. The [`Search`] then needs only a cost and a bit for each state.

mod cells;
mod expansion;
mod formula;
mod index;
mod listing;
mod search;

pub use cells::CostCells;
pub use formula::Formula;
pub use index::{Index, Survey};
pub use listing::Listing;
pub use search::Search;
