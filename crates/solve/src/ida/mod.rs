//! Iterative-deepening A*, for any problem whose moves each cost one.
//!
//! It is optimal with any admissible heuristic, consistent or not.

mod automaton;
mod lane;
mod plain;
mod tuned;
mod walk;

pub use automaton::Automaton;
pub use plain::solve as solve_plainly;
pub use tuned::solve;
pub use walk::Walk;
