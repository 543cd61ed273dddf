//! Optimal searches for problems whose moves have costs.

mod a_star;
mod bounds;
mod ida;
mod random;
mod shuffles;
mod solver;
mod space;
mod tree;

pub use random::random_states;
pub use solver::{Strategy, solve};
pub use space::{Space, Step, TOO_COSTLY, UNSOLVABLE};
