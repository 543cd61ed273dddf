//! The searches for a state's solution.

mod frontier;
mod graph;
mod guide;
mod halves;
mod nodes;
mod random;

pub use guide::Guide;
pub use random::random_states;
