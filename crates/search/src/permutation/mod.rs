//! The searches for a state's solution, and the prediction of their nodes.

mod batched;
mod beam;
mod commuting;
mod every;
mod fast;
mod guide;
mod predict;
mod random;
mod redundant;
mod stages;
pub mod symmetries;
mod walks;

pub use every::solve_wholly;
pub use fast::solve_fast;
pub use guide::Guide;
pub use predict::is_predictable;
pub use random::random_states;
