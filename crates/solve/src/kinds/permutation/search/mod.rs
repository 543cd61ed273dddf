//! The searches for a state's solution, and the prediction of their nodes.

mod batched;
mod guide;
mod predict;
mod redundant;
mod walks;

pub use guide::Guide;
