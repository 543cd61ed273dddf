//! The searches for a board's solution, and the prediction of their nodes.

mod baselines;
mod blank;
mod every;
mod fast;
mod follower;
mod guide;
mod mirror;
mod predict;
mod random;
mod redundant;
mod rows;
mod stack;
mod walk;

pub use every::solve_wholly;
pub use fast::solve_fast;
pub use guide::Guide;
pub use predict::typical_length;
pub use random::random_boards;
