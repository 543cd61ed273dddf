//! The searches for a state's solution.

mod frontier;
mod graph;
mod guide;
mod halves;
mod nodes;

pub use guide::Guide;
