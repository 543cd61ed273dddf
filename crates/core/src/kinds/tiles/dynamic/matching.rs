//! Exact maximum-weight matching in a small hypergraph (paper, 3.2 and 3.3).

use std::collections::HashMap;
use std::ops::Range;

use super::{Edge, closure, gather};

/// With more edges than this, components are sought and their weights remembered.
const LARGE: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Matching {
    /// The graph, and after it what is left of it at each depth of the search.
    edges: Vec<Edge>,
    /// By a component's tiles.
    known: HashMap<u64, u32>,
}

impl Matching {
    /// The weight of the heaviest set of `edges` that share no tile.
    pub fn heaviest(&mut self, edges: &[Edge]) -> u32 {
        self.known.clear();
        self.edges.clear();
        self.edges.extend_from_slice(edges);
        self.search(0..edges.len())
    }

    fn search(&mut self, range: Range<usize>) -> u32 {
        let edges = &mut self.edges[range.clone()];
        match *edges {
            [] => 0,
            [only] => only.weight,
            [first, ..] if edges.len() <= LARGE => self.branch(range, first.tiles),
            [first, ..] => {
                let tiles = closure(edges, first.tiles);
                let middle = range.start + gather(edges, tiles);
                let weight = self.known.get(&tiles).copied().unwrap_or_else(|| self.branch(range.start..middle, tiles));
                self.known.insert(tiles, weight);
                weight + self.search(middle..range.end)
            }
        }
    }

    /// The lowest of `tiles` is in one of its edges, or in none.
    fn branch(&mut self, range: Range<usize>, tiles: u64) -> u32 {
        let alone = Edge { tiles: tiles & tiles.wrapping_neg(), weight: 0 };
        let mut best = self.taking(range.clone(), alone);
        for index in range.clone() {
            if self.edges[index].tiles & alone.tiles != 0 {
                best = best.max(self.taking(range.clone(), self.edges[index]));
            }
        }
        best
    }

    fn taking(&mut self, range: Range<usize>, taken: Edge) -> u32 {
        let top = self.edges.len();
        for index in range {
            if self.edges[index].tiles & taken.tiles == 0 {
                self.edges.push(self.edges[index]);
            }
        }
        let weight = taken.weight + self.search(top..self.edges.len());
        self.edges.truncate(top);
        weight
    }
}
