//! State spaces whose moves have costs: the kind `rules`, and tiles and permutation puzzles with costs or shares.
//!
//! All three are translated to one system of variables and rules, so that one kind of table serves them. A solver needs
//! only [`Database::estimate`](crate::Database::estimate). The rest is for a builder, and the types that it takes from
//! the internal crate `pdbforge-rules` are not promised.

mod costs;
mod heuristic;
mod kind;
mod layout;
mod lookup;
mod mover;
mod partitions;
mod pieces;
mod puzzle;
mod rules;
mod tiles;

pub use costs::Costs;
pub use heuristic::Heuristic;
pub use layout::Layout;
pub use puzzle::{KIND, Puzzle};
pub use tiles::Metric;
