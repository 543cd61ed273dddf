//! Exact minimum weighted vertex cover of a small hypergraph, by branch and bound (paper, 4.1).

use std::ops::Range;

use super::{Edge, closure, gather};
use crate::kinds::tiles::grid::cells_of;

/// With more edges than this, looking for components pays.
const WORTH_SPLITTING: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Cover {
    /// The graph, and after it what is left of it at each depth of the search.
    edges: Vec<Edge>,
    /// A tile for each unit of a cover.
    picks: Vec<u8>,
}

impl Cover {
    /// The least cover of `edges` if it has at most `limit` units. It is known to have `floor` or more.
    pub fn least(&mut self, edges: &[Edge], floor: u32, limit: u32) -> Option<&[u8]> {
        self.picks.clear();
        self.edges.clear();
        self.edges.extend_from_slice(edges);
        self.search(0..edges.len(), floor, limit).map(|_| &self.picks[..])
    }

    /// Adds the least cover of some edges to `picks`, and returns its size.
    fn search(&mut self, range: Range<usize>, floor: u32, mut limit: u32) -> Option<u32> {
        let edges = &mut self.edges[range.clone()];
        let Some(&first) = edges.first() else { return Some(0) };
        // Edges that share no tile need their own units.
        let (mut packed, mut bound, mut once, mut twice) = (0, 0, 0, 0);
        for edge in &*edges {
            let apart = edge.tiles & packed == 0;
            (packed, bound) =
                (packed | if apart { edge.tiles } else { 0 }, bound + if apart { edge.weight } else { 0 });
            (once, twice) = (once | edge.tiles, twice | once & edge.tiles);
        }
        if bound > limit {
            return None;
        }
        let start = self.picks.len();
        if edges.len() > WORTH_SPLITTING && closure(edges, first.tiles) != once {
            let middle = range.start + gather(edges, closure(edges, first.tiles));
            let first = self.search(range.start..middle, 0, limit)?;
            let rest = self.search(middle..range.end, floor.saturating_sub(first), limit - first);
            self.picks.truncate(if rest.is_some() { usize::MAX } else { start });
            return Some(first + rest?);
        }

        // Some tile of an edge gets one more unit. One that is in no other edge is the worst choice.
        let by_choices = |(number, edge): (usize, &Edge)| {
            let second = (edge.tiles & twice) & (edge.tiles & twice).wrapping_sub(1);
            (usize::from(second != 0) + usize::from(second & second.wrapping_sub(1) != 0)) * edges.len() + number
        };
        let smallest = edges[edges.iter().enumerate().map(by_choices).fold(usize::MAX, usize::min) % edges.len()];
        let shared = smallest.tiles & twice;
        let (floor, mut best, mut finished) = (floor.max(bound), None, 0);
        for tile in cells_of(if shared == 0 { smallest.tiles & smallest.tiles.wrapping_neg() } else { shared }) {
            let (top, mut hopeless) = (self.edges.len(), false);
            self.edges.extend_from_within(range.clone());
            let (rest, mut kept) = (&mut self.edges[top..], 0);
            for index in 0..rest.len() {
                let Edge { tiles, weight } = rest[index];
                rest[kept] = Edge { tiles: tiles & !finished, weight: weight - (tiles >> tile & 1) as u32 };
                hopeless |= rest[kept].tiles == 0;
                kept += usize::from(rest[kept].weight > 0);
            }
            let before = self.picks.len();
            let found = if hopeless { None } else { self.search(top..top + kept, floor - 1, limit - 1) };
            self.edges.truncate(top);
            if let Some(others) = found {
                self.picks.drain(start..before);
                self.picks.push(tile);
                (best, limit) = (Some(others + 1), others);
                if others < floor {
                    break;
                }
            }
            // Every cover in which this tile gets more has been tried.
            finished |= 1 << tile;
        }
        best
    }
}
