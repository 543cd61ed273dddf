//! The graphs of conflicts along the path of a search, kept up to date move by move.
//!
//! Each move that is looked at has a slot of its own. If it changes no edge, it shares the graph of
//! the board before.

use super::finder::Finder;
use super::graph::{Combiner, Graph};
use super::lists::List;
use super::placements::Placements;
use crate::kinds::tiles::grid::{DIRECTIONS, contains};
use crate::kinds::tiles::moves::{Move, Moves, directions_of};
use crate::kinds::tiles::puzzle::{Board, Puzzle};

/// The board at one node of the search.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    manhattan: u32,
    /// The slot of its graph.
    graph: usize,
    /// The tile whose move led here, and its cells before and after.
    tile: u8,
    from: u8,
    to: u8,
    /// The slot of the node before.
    parent: usize,
}

#[derive(Debug)]
pub(in crate::kinds::tiles) struct Graphs<'a> {
    puzzle: &'a Puzzle,
    finder: &'a Finder,
    /// Those of the current board.
    placements: Placements,
    /// The start's slot, then one for each move.
    nodes: Vec<Node>,
    graphs: Vec<Graph>,
    /// For each move that has been prepared.
    lists: Vec<Vec<List>>,
    /// The slot of the current board.
    current: usize,
    combiner: Combiner,
}

impl<'a> Graphs<'a> {
    pub fn new(puzzle: &'a Puzzle, finder: &'a Finder, board: &Board) -> Self {
        let placements = Placements::new(board);
        let mut edges = Vec::new();
        finder.find_all(board, &placements, &mut edges);
        let mut combiner = Combiner::new(finder.combine);
        let graphs = vec![Graph::new(edges, &mut combiner)];
        let nodes = vec![Node { manhattan: puzzle.manhattan(board), ..Node::default() }];
        Self { puzzle, finder, placements, nodes, graphs, lists: Vec::new(), current: 0, combiner }
    }

    pub fn value(&self) -> u32 {
        let node = &self.nodes[self.current];
        node.manhattan + 2 * self.graphs[node.graph].weight
    }

    /// Makes room for the moves at so many depths.
    pub fn reserve(&mut self, depths: usize) {
        let slots = slot(depths, 0);
        self.nodes.resize(slots, Node::default());
        self.graphs.resize_with(slots, Graph::default);
        self.lists.resize_with(slots, Vec::new);
    }

    /// Starts to load what `read` will need.
    #[inline(always)]
    pub fn prepare(&mut self, moves: &Moves<'_>) {
        let Node { manhattan, graph, .. } = self.nodes[self.current];
        let in_conflict = self.graphs[graph].tiles;
        for direction in directions_of(moves.directions) {
            let step = moves.toward(direction);
            let Move { direction, tile, from, to } = step;
            let slot = slot(moves.depth, direction);
            let before = u32::from(self.puzzle.distance(tile, from));
            let after = u32::from(self.puzzle.distance(tile, to));
            self.nodes[slot] =
                Node { manhattan: manhattan + after - before, graph, tile, from, to, parent: self.current };
            self.lists[slot].clear();
            // With consistent tables, a step away from home adds to no group's excess. `&` spares two branches.
            let has_no_conflict = (after > before) & self.finder.keeps_blank & !contains(in_conflict, tile);
            if !has_no_conflict {
                self.finder.prepare(step, &self.placements, &mut self.lists[slot]);
            }
        }
    }

    /// The estimate after a move that has been prepared.
    #[inline(always)]
    pub fn read(&mut self, depth: usize, direction: usize) -> u32 {
        let parent = self.nodes[self.current];
        let slot = slot(depth, direction);
        let Node { manhattan, tile, .. } = self.nodes[slot];
        let (earlier, later) = self.graphs.split_at_mut(slot);
        let old = &earlier[parent.graph];
        let new = &mut later[0];
        new.edges.clear();
        self.finder.find(tile, &self.lists[slot], &self.placements, &mut new.edges);
        if new.edges.is_empty() && !contains(old.tiles, tile) {
            self.nodes[slot].graph = parent.graph;
            return manhattan + 2 * old.weight;
        }
        // A consistent estimate falls by one at most, of which a step towards home takes all.
        let max_fall = if self.finder.keeps_blank { u32::from(manhattan > parent.manhattan) } else { u32::MAX };
        new.follow(old, tile, max_fall, &mut self.combiner);
        self.nodes[slot].graph = slot;
        manhattan + 2 * new.weight
    }

    /// Makes a move that has been read.
    #[inline]
    pub fn advance(&mut self, depth: usize, direction: usize) {
        self.current = slot(depth, direction);
        self.toggle_latest_move();
    }

    /// Takes back the latest move.
    #[inline]
    pub fn undo(&mut self) {
        self.toggle_latest_move();
        self.current = self.nodes[self.current].parent;
    }

    #[inline]
    fn toggle_latest_move(&mut self) {
        let Node { tile, from, to, .. } = self.nodes[self.current];
        self.placements.toggle(tile, from);
        self.placements.toggle(tile, to);
    }
}

/// The slot of a move. The start has slot 0.
#[inline(always)]
fn slot(depth: usize, direction: usize) -> usize {
    1 + DIRECTIONS * depth + direction
}
