//! The searches for a state's solution, and the prediction of their nodes.

mod batched;
mod commuting;
mod every;
mod fast;
mod guide;
mod predict;
mod redundant;
mod stages;
mod walks;

pub use guide::Guide;
