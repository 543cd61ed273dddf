//! Exact minimum weighted vertex cover of a small hypergraph, by branch and bound (paper, 4.1).

use std::ops::Range;

use super::edges::{Edge, Tiles, closure, gather};
use crate::kinds::tiles::grid::{cells_of, only_lowest, without_lowest};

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
        self.search(0..edges.len(), floor, limit)?;
        Some(&self.picks)
    }

    /// Adds the least cover of some edges to `picks` and returns its size, unless that is over `limit`.
    fn search(&mut self, range: Range<usize>, floor: u32, limit: u32) -> Option<u32> {
        let edges = &mut self.edges[range.clone()];
        let Some(&first) = edges.first() else { return Some(0) };
        let summary = Summary::of(edges);
        if summary.bound > limit {
            return None;
        }
        if edges.len() > WORTH_SPLITTING {
            let component = closure(edges, first.tiles);
            if component != summary.tiles {
                let middle = range.start + gather(edges, component);
                return self.search_apart(range.start..middle, middle..range.end, floor, limit);
            }
        }
        let choices = tiles_to_try(edges, summary.shared);
        self.branch(range, choices, floor.max(summary.bound), limit)
    }

    /// Searches two sets of edges that share no tile.
    #[inline(always)]
    fn search_apart(&mut self, first: Range<usize>, rest: Range<usize>, floor: u32, limit: u32) -> Option<u32> {
        let start = self.picks.len();
        let first_size = self.search(first, 0, limit)?;
        let Some(rest_size) = self.search(rest, floor.saturating_sub(first_size), limit - first_size) else {
            self.picks.truncate(start);
            return None;
        };
        Some(first_size + rest_size)
    }

    /// Tries one more unit for each tile of `choices`, and keeps the least of the covers that follow.
    #[inline(always)]
    fn branch(&mut self, range: Range<usize>, choices: Tiles, floor: u32, mut limit: u32) -> Option<u32> {
        let start = self.picks.len();
        let mut best = None;
        let mut finished = 0;
        for tile in cells_of(choices) {
            let top = self.edges.len();
            let end_of_best = self.picks.len();
            let found = match self.push_remainder(range.clone(), tile, finished) {
                Some(remainder) => self.search(remainder, floor - 1, limit - 1),
                None => None,
            };
            self.edges.truncate(top);
            if let Some(others) = found {
                self.picks.drain(start..end_of_best);
                self.picks.push(tile);
                best = Some(others + 1);
                limit = others;
                if others < floor {
                    break;
                }
            }
            // Every cover in which this tile gets more has been tried.
            finished |= 1 << tile;
        }
        best
    }

    /// Adds what is left of some edges once `tile` has one more unit and the `finished` tiles can get no
    /// more, and returns where that is; `None` if an edge has no tile left to cover it.
    #[inline(always)]
    fn push_remainder(&mut self, range: Range<usize>, tile: u8, finished: Tiles) -> Option<Range<usize>> {
        let top = self.edges.len();
        self.edges.extend_from_within(range);
        let remainder = &mut self.edges[top..];
        let mut kept = 0;
        let mut is_hopeless = false;
        // To spare a branch, every edge is written, and one that is covered is then written over.
        for index in 0..remainder.len() {
            let Edge { tiles, weight } = remainder[index];
            let covered = ((tiles >> tile) & 1) as u32;
            let left = Edge { tiles: tiles & !finished, weight: weight - covered };
            remainder[kept] = left;
            is_hopeless |= left.tiles == 0;
            kept += usize::from(left.weight > 0);
        }
        if is_hopeless { None } else { Some(top..top + kept) }
    }
}

/// What one pass over some edges tells.
struct Summary {
    /// No cover is smaller, since edges that share no tile need their own units.
    bound: u32,
    /// The tiles that are in an edge.
    tiles: Tiles,
    /// The tiles that are in two or more.
    shared: Tiles,
}

impl Summary {
    #[inline(always)]
    fn of(edges: &[Edge]) -> Self {
        let mut summary = Self { bound: 0, tiles: 0, shared: 0 };
        // The tiles of the edges that the bound counts.
        let mut counted = 0;
        for edge in edges {
            let is_apart = edge.tiles & counted == 0;
            counted |= if is_apart { edge.tiles } else { 0 };
            summary.bound += if is_apart { edge.weight } else { 0 };
            summary.shared |= summary.tiles & edge.tiles;
            summary.tiles |= edge.tiles;
        }
        summary
    }
}

/// Some tile of each edge gets one more unit, and one that is in no other edge is the worst choice.
/// These are the tiles worth trying in the first edge that has the fewest.
#[inline(always)]
fn tiles_to_try(edges: &[Edge], shared: Tiles) -> Tiles {
    // A score holds both the count of choices and the edge's number, so a plain minimum finds the edge.
    let mut best_score = usize::MAX;
    for (number, edge) in edges.iter().enumerate() {
        best_score = best_score.min(further_choices(edge.tiles & shared) * edges.len() + number);
    }
    let tiles = edges[best_score % edges.len()].tiles;
    if tiles & shared == 0 { only_lowest(tiles) } else { tiles & shared }
}

/// How many tiles a set has beyond its first, counted up to two.
#[inline(always)]
fn further_choices(tiles: Tiles) -> usize {
    let beyond_first = without_lowest(tiles);
    let beyond_second = without_lowest(beyond_first);
    usize::from(beyond_first != 0) + usize::from(beyond_second != 0)
}
