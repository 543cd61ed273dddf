//! Dynamically partitioned databases (paper, 3 and 4.1): Manhattan distance, and as much more as
//! a board's conflicts prove.
//!
//! A *conflict* is a group of tiles that needs more moves than any split of it into smaller groups.
//! A board's conflicts are the edges of a hypergraph over its tiles. All weights here are in pairs
//! of moves beyond Manhattan distance, since a tile's detour always has an even length.

mod combine;
mod conflicts;
mod cover;
mod edges;
mod finder;
mod graph;
mod graphs;
mod lists;
mod matching;
mod placements;

pub use combine::Combine;
pub use conflicts::{Conflict, ConflictSet};
pub(super) use finder::Finder;
pub(super) use graphs::Graphs;
