//! Iterative-deepening A*, for any problem whose moves each cost one.
//!
//! It is optimal with any admissible heuristic, consistent or not.

mod automaton;
mod every;
mod iteration;
mod plain;
mod stacked;
mod tuned;
mod turns;
mod walk;
mod walker;

pub use automaton::Automaton;
pub use every::{Found, list};
pub use plain::solve as solve_plainly;
pub use stacked::NewStack;
pub use tuned::{Large, solve};
pub use walk::Walk;
