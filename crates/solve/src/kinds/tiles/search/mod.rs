//! The searches for a board's solution, and the prediction of their nodes.

mod baselines;
mod follower;
mod guide;
mod predict;
mod redundant;
mod stack;
mod walk;

pub use guide::Guide;
