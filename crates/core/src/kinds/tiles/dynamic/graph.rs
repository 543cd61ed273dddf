//! One board's graph of conflicts and its weight, from scratch or from the graph of the board before.
//!
//! A move changes only the edges of the tile that moves, so only that tile's component is solved again.

use super::combine::Combine;
use super::cover::Cover;
use super::edges::{Edge, Tiles, closure, gather, tiles_of};
use super::matching::Matching;
use crate::kinds::tiles::grid::{MAX_CELLS, cells_of};

/// The way to weigh a graph, and the memory that its searches use again.
#[derive(Debug)]
pub(super) struct Combiner {
    combine: Combine,
    cover: Cover,
    matching: Matching,
}

impl Combiner {
    pub fn new(combine: Combine) -> Self {
        Self { combine, cover: Cover::default(), matching: Matching::default() }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Graph {
    pub edges: Vec<Edge>,
    /// The tiles that are in an edge.
    pub tiles: Tiles,
    /// Over each component these add up to its weight. For a cover, they are a least one.
    shares: [u16; MAX_CELLS],
    pub weight: u32,
}

impl Default for Graph {
    fn default() -> Self {
        Self { edges: Vec::new(), tiles: 0, shares: [0; MAX_CELLS], weight: 0 }
    }
}

/// How a tile's edges differ from those that it had before its move.
struct Change {
    /// The most by which an edge has lost weight.
    most_lost: u32,
    /// The tile, and those that it shared an edge with.
    touched: Tiles,
    /// The count of edges that are as they were.
    same: usize,
}

impl Graph {
    pub fn new(edges: Vec<Edge>, combiner: &mut Combiner) -> Self {
        let mut graph = Self { tiles: tiles_of(&edges), edges, ..Self::default() };
        match combiner.combine {
            Combine::Cover => graph.add_cover(combiner.cover.least(&graph.edges, 0, u32::MAX).unwrap_or_default()),
            Combine::Matching => graph.add_matchings(graph.edges.len(), &mut combiner.matching),
        }
        graph
    }

    /// Becomes `old` with the edges of `tile` replaced by those that this graph has so far. Its
    /// weight is known to fall by `max_fall` at most.
    #[inline]
    pub fn follow(&mut self, old: &Self, tile: u8, max_fall: u32, combiner: &mut Combiner) {
        let own_edges = self.edges.len();
        let change = self.add_other_edges(old, tile);
        self.shares = old.shares;
        self.weight = old.weight;
        if change.most_lost == 0 && change.same == own_edges {
            return;
        }
        match combiner.combine {
            Combine::Cover => {
                // The old cover, with the tile's share made to fit, is a cover; and no cover can be
                // smaller than the old one by more than the tile would need to repair it.
                let max_fall = change.most_lost.min(max_fall);
                self.fit_share(tile, own_edges);
                if self.weight + max_fall != old.weight {
                    self.improve_cover(change.touched, old.weight, max_fall, &mut combiner.cover);
                }
            }
            Combine::Matching => {
                let tiles = closure(&self.edges, change.touched);
                let count = gather(&mut self.edges, tiles);
                self.remove_shares(tiles, self.share_of(tiles));
                self.add_matchings(count, &mut combiner.matching);
            }
        }
    }

    /// Adds the edges of `old` that `tile` is not in, and compares the rest with those that are here already.
    #[inline(always)]
    fn add_other_edges(&mut self, old: &Self, tile: u8) -> Change {
        let own_edges = self.edges.len();
        let bit = 1 << tile;
        let mut change = Change { most_lost: 0, touched: bit, same: 0 };
        self.tiles = tiles_of(&self.edges);
        for edge in &old.edges {
            if edge.tiles & bit == 0 {
                self.tiles |= edge.tiles;
                self.edges.push(*edge);
                continue;
            }
            let now = self.edges[..own_edges].iter().find(|new| new.tiles == edge.tiles);
            let weight_now = now.map_or(0, |new| new.weight);
            change.most_lost = change.most_lost.max(edge.weight.saturating_sub(weight_now));
            change.touched |= edge.tiles;
            change.same += usize::from(weight_now == edge.weight);
        }
        change
    }

    /// Gives `tile` the least share that covers its edges, which are the first `own_edges`.
    #[inline(always)]
    fn fit_share(&mut self, tile: u8, own_edges: usize) {
        let tile = usize::from(tile) % MAX_CELLS;
        self.weight -= u32::from(std::mem::take(&mut self.shares[tile]));
        let mut needed = 0;
        for edge in &self.edges[..own_edges] {
            needed = needed.max(edge.weight.saturating_sub(self.share_of(edge.tiles)));
        }
        self.shares[tile] = needed as u16;
        self.weight += needed;
    }

    /// Makes the cover of the components of `touched` a least one. The graph's weight is known to
    /// end no more than `max_fall` below `old_weight`.
    #[inline(always)]
    fn improve_cover(&mut self, touched: Tiles, old_weight: u32, max_fall: u32, cover: &mut Cover) {
        let tiles = closure(&self.edges, touched);
        let count = gather(&mut self.edges, tiles);
        let share = self.share_of(tiles);
        if share == 0 {
            return;
        }
        let floor = (share + old_weight).saturating_sub(self.weight + max_fall);
        if let Some(picks) = cover.least(&self.edges[..count], floor, share - 1) {
            self.remove_shares(tiles, share);
            self.add_cover(picks);
        }
    }

    #[inline]
    fn share_of(&self, tiles: Tiles) -> u32 {
        cells_of(tiles).map(|tile| u32::from(self.shares[usize::from(tile) % MAX_CELLS])).sum()
    }

    /// Takes away the shares of `tiles`, which add up to `total`.
    #[inline(always)]
    fn remove_shares(&mut self, tiles: Tiles, total: u32) {
        for tile in cells_of(tiles) {
            self.shares[usize::from(tile)] = 0;
        }
        self.weight -= total;
    }

    /// Adds a unit to the share of each of `picks`.
    fn add_cover(&mut self, picks: &[u8]) {
        for &tile in picks {
            self.shares[usize::from(tile) % MAX_CELLS] += 1;
        }
        self.weight += picks.len() as u32;
    }

    /// Adds the matching of each component among the first `count` edges, as the share of one of its tiles.
    fn add_matchings(&mut self, count: usize, matching: &mut Matching) {
        let mut edges = &mut self.edges[..count];
        while let Some(&first) = edges.first() {
            let within = gather(edges, closure(edges, first.tiles));
            let (component, rest) = edges.split_at_mut(within);
            let weight = matching.heaviest(component);
            self.shares[first.tiles.trailing_zeros() as usize] = weight as u16;
            self.weight += weight;
            edges = rest;
        }
    }
}
