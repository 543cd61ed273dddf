//! The searches for a board's solution, and the prediction of their nodes.

mod baselines;
mod every;
mod fast;
mod follower;
mod guide;
mod predict;
mod redundant;
mod rows;
mod stack;
mod walk;

pub use guide::Guide;
