//! How a part's codes are filed, so that the table can be written a little at a time.
//!
//! A table of regions is in the search's own order, so a part has one frame. Any other is in the
//! order of its first tile's cell, so a part has a frame for each cell, with the runs that have the
//! first tile there.

use std::ops::Range;

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Blank, MAX_CELLS};

use super::super::graph::Nodes;

/// With fewer tiles a run of codes is all of a set's, and cannot be filed by its first tile.
pub const FEWEST_TILES: usize = 5;

/// The key of a part's frame for a cell. A lone frame counts as cell 0's.
pub fn frame_key(part: usize, cell: u8) -> u64 {
    (part * MAX_CELLS) as u64 + u64::from(cell)
}

#[derive(Clone, Copy)]
pub struct Filing {
    pub by_cell: bool,
    pub encoding: Encoding,
    /// The bytes that one slot adds to a frame.
    pub piece_bytes: usize,
}

impl Filing {
    pub fn new(nodes: &Nodes, encoding: Encoding) -> Self {
        let by_cell = nodes.pattern.blank != Blank::Region;
        let encoding = if by_cell { encoding.max(Encoding::Nibble) } else { encoding };
        let pieces = if by_cell { nodes.shape.tiles } else { 1 };
        let piece_bytes = encoding.bytes((nodes.shape.orders() / pieces) as u64) as usize;
        Self { by_cell, encoding, piece_bytes }
    }

    /// The length of a part's frame for a cell.
    pub fn frame_bytes(self, nodes: &Nodes, sets: &Range<usize>, cell: u8) -> usize {
        let mut slots = 0;
        for (rank, set) in nodes.ranked_sets(sets) {
            if !self.by_cell || set >> cell & 1 == 1 {
                slots += nodes.slots_of_set(rank).len();
            }
        }
        slots * self.piece_bytes
    }
}
