//! Searches for problems whose moves have costs.

mod a_star;
mod bounds;
mod ida;
mod random;
mod shuffles;
mod solver;
mod space;
mod tree;

pub use random::random_states;
pub use solver::{Strategy, solve, solve_fast};
pub(crate) use space::add;
pub use space::{Space, Step, TOO_COSTLY, UNSOLVABLE};
