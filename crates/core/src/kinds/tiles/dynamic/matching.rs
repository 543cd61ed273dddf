//! Exact maximum-weight matching in a small hypergraph (paper, 3.2 and 3.3).

use std::collections::HashMap;
use std::ops::Range;

use super::edges::{Edge, Tiles, closure, gather};
use crate::kinds::tiles::grid::only_lowest;

/// With more edges than this, components are sought and their weights remembered.
const WORTH_SPLITTING: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Matching {
    /// The graph, and after it what is left of it at each depth of the search.
    edges: Vec<Edge>,
    /// The weights of components, by their tiles.
    known: HashMap<Tiles, u32>,
}

impl Matching {
    /// The weight of the heaviest set of `edges` that share no tile.
    pub fn heaviest(&mut self, edges: &[Edge]) -> u32 {
        self.known.clear();
        self.edges.clear();
        self.edges.extend_from_slice(edges);
        self.search(0..edges.len())
    }

    /// The weight of the heaviest matching of some edges.
    fn search(&mut self, range: Range<usize>) -> u32 {
        let edges = &mut self.edges[range.clone()];
        match *edges {
            [] => 0,
            [only] => only.weight,
            [first, ..] if edges.len() <= WORTH_SPLITTING => self.branch(range, first.tiles),
            [first, ..] => {
                let tiles = closure(edges, first.tiles);
                let middle = range.start + gather(edges, tiles);
                let weight = match self.known.get(&tiles) {
                    Some(&weight) => weight,
                    None => self.branch(range.start..middle, tiles),
                };
                self.known.insert(tiles, weight);
                weight + self.search(middle..range.end)
            }
        }
    }

    /// The lowest of `tiles` is in one of its edges, or in none.
    fn branch(&mut self, range: Range<usize>, tiles: Tiles) -> u32 {
        let alone = Edge { tiles: only_lowest(tiles), weight: 0 };
        let mut best = self.taking(range.clone(), alone);
        for index in range.clone() {
            if self.edges[index].tiles & alone.tiles != 0 {
                best = best.max(self.taking(range.clone(), self.edges[index]));
            }
        }
        best
    }

    /// The weight of the heaviest matching that has `taken`, and otherwise edges in `range`.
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
