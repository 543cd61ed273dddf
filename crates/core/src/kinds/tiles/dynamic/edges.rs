//! The edges of a graph of conflicts, and its connected components.

/// A set of tiles, a bit each.
pub(super) type Tiles = u64;

/// One conflict that a board has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Edge {
    pub tiles: Tiles,
    pub weight: u32,
}

/// The tiles that are in an edge.
#[inline(always)]
pub(super) fn tiles_of(edges: &[Edge]) -> Tiles {
    let mut tiles = 0;
    for edge in edges {
        tiles |= edge.tiles;
    }
    tiles
}

/// The tiles that edges connect to those of `tiles`.
#[inline]
pub(super) fn closure(edges: &[Edge], mut tiles: Tiles) -> Tiles {
    loop {
        let before = tiles;
        for edge in edges {
            tiles |= if edge.tiles & tiles != 0 { edge.tiles } else { 0 };
        }
        if tiles == before {
            return tiles;
        }
    }
}

/// Moves the edges within `tiles` to the front, and counts them. Every edge is swapped, to spare a branch.
#[inline]
pub(super) fn gather(edges: &mut [Edge], tiles: Tiles) -> usize {
    let mut count = 0;
    for index in 0..edges.len() {
        let within = edges[index].tiles & tiles != 0;
        edges.swap(count, index);
        count += usize::from(within);
    }
    count
}
