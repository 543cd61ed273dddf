//! A board's conflict graph, kept up to date move by move.
//!
//! A move changes only the edges of the tile that moves. If it changes none, the graph is shared
//! with the board before; otherwise only that tile's component is solved again.

use super::cover::Cover;
use super::finder::{List, Placements};
use super::matching::Matching;
use super::{Combine, Edge, Finder, closure, gather};
use crate::kinds::tiles::grid::{MAX_CELLS, cells_of};
use crate::kinds::tiles::puzzle::{Board, Puzzle};
use crate::kinds::tiles::tracker::{Move, Moves};

#[derive(Clone, Debug)]
struct Graph {
    edges: Vec<Edge>,
    /// The tiles that are in an edge.
    tiles: u64,
    /// Over each component these add up to its weight. For a cover, they are a least one.
    shares: [u16; MAX_CELLS],
    weight: u32,
}

impl Default for Graph {
    fn default() -> Self {
        Self { edges: Vec::new(), tiles: 0, shares: [0; MAX_CELLS], weight: 0 }
    }
}

/// The board at one node of the search.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    manhattan: u32,
    /// The slot of its graph.
    graph: usize,
    /// The move that led here, and the slot of the node before.
    tile: u8,
    cells: [u8; 2],
    parent: usize,
}

#[derive(Debug)]
pub(in crate::kinds::tiles) struct Graphs<'a> {
    puzzle: &'a Puzzle,
    finder: &'a Finder,
    placements: Placements,
    /// The start's slot, then one for each move.
    nodes: Vec<Node>,
    graphs: Vec<Graph>,
    /// For each move that has been prepared.
    lists: Vec<Vec<List>>,
    current: usize,
    cover: Cover,
    matching: Matching,
}

impl<'a> Graphs<'a> {
    pub fn new(puzzle: &'a Puzzle, finder: &'a Finder, board: &Board) -> Self {
        let (placements, mut graph) = (Placements::new(board), Graph::default());
        finder.find_all(board, &placements, &mut graph.edges);
        let (mut cover, mut matching) = (Cover::default(), Matching::default());
        graph.tiles = graph.edges.iter().fold(0, |tiles, edge| tiles | edge.tiles);
        match finder.combine {
            Combine::Cover => graph.take_cover(cover.least(&graph.edges, 0, u32::MAX).unwrap_or_default()),
            Combine::Matching => graph.match_components(graph.edges.len(), &mut matching),
        }
        let nodes = vec![Node { manhattan: puzzle.manhattan(board), ..Node::default() }];
        Self { puzzle, finder, placements, nodes, graphs: vec![graph], lists: Vec::new(), current: 0, cover, matching }
    }

    pub fn value(&self) -> u32 {
        let node = &self.nodes[self.current];
        node.manhattan + 2 * self.graphs[node.graph].weight
    }

    pub fn reserve(&mut self, depths: usize) {
        self.nodes.resize(slot(depths, 0), Node::default());
        self.graphs.resize_with(slot(depths, 0), Graph::default);
        self.lists.resize_with(slot(depths, 0), Vec::new);
    }

    /// Starts to load what `read` will need.
    #[inline(always)]
    pub fn prepare(&mut self, moves: &Moves<'_>) {
        let Node { manhattan, graph, .. } = self.nodes[self.current];
        let involved = self.graphs[graph].tiles;
        for step @ Move { direction, tile, from, to } in moves.each() {
            let (slot, [before, after]) =
                (slot(moves.depth, direction), [from, to].map(|cell| u32::from(self.puzzle.distance(tile, cell))));
            self.nodes[slot] =
                Node { manhattan: manhattan + after - before, graph, tile, cells: [from, to], parent: self.current };
            self.lists[slot].clear();
            // With consistent tables, a step away from home adds to no group's excess.
            if !((after > before) & self.finder.keeps_blank & (involved >> tile & 1 == 0)) {
                self.finder.prepare(step, &self.placements, &mut self.lists[slot]);
            }
        }
    }

    /// The estimate after a move that has been prepared.
    #[inline(always)]
    pub fn read(&mut self, depth: usize, direction: usize) -> u32 {
        let (parent, slot) = (self.nodes[self.current], slot(depth, direction));
        let Node { manhattan, tile, .. } = self.nodes[slot];
        let (earlier, later) = self.graphs.split_at_mut(slot);
        let (old, new) = (&earlier[parent.graph], &mut later[0]);
        new.edges.clear();
        self.finder.find(tile, &self.lists[slot], &self.placements, &mut new.edges);
        let unchanged = new.edges.is_empty() && old.tiles >> tile & 1 == 0;
        if !unchanged {
            // A consistent estimate falls by one at most, of which a step towards home takes all.
            let most_lost = if self.finder.keeps_blank { (manhattan > parent.manhattan).into() } else { u32::MAX };
            new.follow(old, tile, most_lost, self.finder.combine, &mut self.cover, &mut self.matching);
        }
        let (graph, weight) = if unchanged { (parent.graph, old.weight) } else { (slot, new.weight) };
        self.nodes[slot].graph = graph;
        manhattan + 2 * weight
    }

    /// Makes a move that has been read.
    #[inline]
    pub fn enter(&mut self, depth: usize, direction: usize) {
        self.current = slot(depth, direction);
        self.toggle();
    }

    /// Takes back the latest move.
    #[inline]
    pub fn leave(&mut self) {
        self.toggle();
        self.current = self.nodes[self.current].parent;
    }

    #[inline]
    fn toggle(&mut self) {
        let Node { tile, cells, .. } = self.nodes[self.current];
        cells.into_iter().for_each(|cell| self.placements.toggle(tile, cell));
    }
}

#[inline(always)]
fn slot(depth: usize, direction: usize) -> usize {
    1 + 4 * depth + direction
}

impl Graph {
    /// Becomes `old` with the edges of `tile` replaced by those that this graph has so far. Its
    /// weight is known to fall by `most_lost` at most.
    #[inline]
    fn follow(
        &mut self,
        old: &Self,
        tile: u8,
        most_lost: u32,
        combine: Combine,
        cover: &mut Cover,
        matching: &mut Matching,
    ) {
        // `eased` is the most by which an edge has lost weight, and `touched` has their tiles.
        let (own, bit) = (self.edges.len(), 1 << tile);
        let (mut eased, mut touched, mut same) = (0, bit, 0);
        self.tiles = self.edges.iter().fold(0, |tiles, edge| tiles | edge.tiles);
        for edge in &old.edges {
            if edge.tiles & bit == 0 {
                self.tiles |= edge.tiles;
                self.edges.push(*edge);
                continue;
            }
            let now = self.edges[..own].iter().find(|new| new.tiles == edge.tiles).map_or(0, |new| new.weight);
            (eased, touched) = (eased.max(edge.weight.saturating_sub(now)), touched | edge.tiles);
            same += usize::from(now == edge.weight);
        }
        (self.shares, self.weight) = (old.shares, old.weight);
        if eased == 0 && same == own {
            return;
        }

        eased = eased.min(most_lost);
        if combine == Combine::Cover {
            // The old cover, with the tile's share made to fit, is a cover; and no cover can be
            // smaller than the old one by more than the tile would need to repair it.
            self.weight -= u32::from(std::mem::take(&mut self.shares[usize::from(tile) % MAX_CELLS]));
            let needed = self.edges[..own]
                .iter()
                .map(|edge| edge.weight.saturating_sub(self.share_of(edge.tiles)))
                .max()
                .unwrap_or(0);
            self.shares[usize::from(tile) % MAX_CELLS] = needed as u16;
            self.weight += needed;
            if self.weight + eased == old.weight {
                return;
            }
        }
        let tiles = closure(&self.edges, touched);
        let (count, share) = (gather(&mut self.edges, tiles), self.share_of(tiles));
        let forget = |graph: &mut Self| {
            cells_of(tiles).for_each(|tile| graph.shares[usize::from(tile)] = 0);
            graph.weight -= share;
        };
        match combine {
            Combine::Cover => {
                let floor = (share + old.weight).saturating_sub(self.weight + eased);
                if let Some(picks) =
                    share.checked_sub(1).and_then(|limit| cover.least(&self.edges[..count], floor, limit))
                {
                    forget(self);
                    self.take_cover(picks);
                }
            }
            Combine::Matching => {
                forget(self);
                self.match_components(count, matching);
            }
        }
    }

    #[inline]
    fn share_of(&self, tiles: u64) -> u32 {
        cells_of(tiles).map(|tile| u32::from(self.shares[usize::from(tile) % MAX_CELLS])).sum()
    }

    fn take_cover(&mut self, picks: &[u8]) {
        picks.iter().for_each(|&tile| self.shares[usize::from(tile) % MAX_CELLS] += 1);
        self.weight += picks.len() as u32;
    }

    /// Adds the matching of each component among the first `count` edges.
    fn match_components(&mut self, count: usize, matching: &mut Matching) {
        let mut edges = &mut self.edges[..count];
        while let Some(&first) = edges.first() {
            let within = gather(edges, closure(edges, first.tiles));
            let weight = matching.heaviest(edges.split_off_mut(..within).unwrap_or_default());
            self.shares[first.tiles.trailing_zeros() as usize] = weight as u16;
            self.weight += weight;
        }
    }
}
