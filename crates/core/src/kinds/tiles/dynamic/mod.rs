//! Dynamically partitioned databases (paper, 3 and 4.1): Manhattan distance, and as much more as
//! a board's conflicts prove.
//!
//! A *conflict* is a group of tiles that needs more moves than any split of it into smaller groups.
//! A board's conflicts are the edges of a hypergraph over its tiles. All weights here are in pairs
//! of moves beyond Manhattan distance, since a tile's detour always has an even length.

mod conflicts;
mod cover;
mod finder;
mod graphs;
mod matching;

pub use conflicts::{Conflict, ConflictSet};
pub(super) use finder::Finder;
pub(super) use graphs::Graphs;

/// How a board's conflicts are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    /// The fewest extra moves for the tiles that give every group its excess (4.1).
    Cover,
    /// The heaviest set of groups that share no tile (3.2).
    Matching,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Edge {
    /// A bit for each tile.
    tiles: u64,
    weight: u32,
}

/// The tiles that edges connect to those of `tiles`.
#[inline]
fn closure(edges: &[Edge], mut tiles: u64) -> u64 {
    loop {
        let grown =
            edges.iter().fold(tiles, |tiles, edge| tiles | if edge.tiles & tiles != 0 { edge.tiles } else { 0 });
        if grown == tiles {
            return tiles;
        }
        tiles = grown;
    }
}

/// Moves the edges within `tiles` to the front, and counts them.
#[inline]
fn gather(edges: &mut [Edge], tiles: u64) -> usize {
    let mut count = 0;
    for index in 0..edges.len() {
        let within = edges[index].tiles & tiles != 0;
        edges.swap(count, index);
        count += usize::from(within);
    }
    count
}
