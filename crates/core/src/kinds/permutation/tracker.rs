//! The incremental path: a state and its estimate, followed move by move.

use super::heuristic::Heuristic;
use super::index::Children;
use super::lanes::LANES;
use super::pattern::Pattern;
use super::state::{Spot, State};
use crate::format::Encoding;
use crate::memory::prefetch;

const MAX_MOVES: usize = Pattern::MAX_MOVES;

/// A group's table, as lookups read it.
#[derive(Clone, Copy, Debug)]
struct Payload<'a> {
    bytes: &'a [u8],
    encoding: Encoding,
}

/// A state on the path.
#[derive(Debug)]
struct Node {
    estimate: u32,
    /// A bit for each move whose child's estimate is known.
    known_children: u64,
}

/// Follows a state through a depth-first search, and indexes all of its children at once.
///
/// Moves go by their numbers, and a method panics if there is no such move. See the
/// [module](super) for an example.
#[derive(Debug)]
pub struct Tracker<'a> {
    heuristic: &'a Heuristic,
    payloads: Vec<Payload<'a>>,
    /// Every state on the path, one after another.
    spots: Vec<Spot>,
    piece_count: usize,
    nodes: Vec<Node>,
    /// For each depth that has been reached, the estimates of the node's known children.
    child_estimates: Vec<[u32; MAX_MOVES]>,
    /// For each group, the entries of the current state's children, if they have been found.
    entries: Vec<[u64; MAX_MOVES]>,
    has_entries: bool,
}

impl Heuristic {
    /// Starts to follow `state` move by move. Each thread needs a tracker of its own.
    ///
    /// # Panics
    ///
    /// If the state is that of a puzzle with other orbits.
    pub fn track(&self, state: &State) -> Tracker<'_> {
        Tracker::new(self, state)
    }
}

impl<'a> Tracker<'a> {
    fn new(heuristic: &'a Heuristic, state: &State) -> Self {
        let mut payloads = Vec::new();
        for group in &heuristic.groups {
            payloads.push(Payload { bytes: group.table.padded_payload(), encoding: group.table.header().encoding });
        }
        Self {
            heuristic,
            payloads,
            spots: state.0.clone(),
            piece_count: state.0.len(),
            nodes: vec![Node { estimate: heuristic.estimate(state), known_children: 0 }],
            child_estimates: vec![[0; MAX_MOVES]],
            entries: vec![[0; MAX_MOVES]; heuristic.groups.len()],
            has_entries: false,
        }
    }

    /// The state as it is now.
    pub fn state(&self) -> State {
        State(self.spots[self.spots.len() - self.piece_count..].to_vec())
    }

    /// The estimate for the state as it is now.
    #[inline(always)]
    pub fn value(&self) -> u32 {
        self.nodes[self.nodes.len() - 1].estimate
    }

    /// Starts to load the entries of the moves whose bits are set, so that their cache misses overlap.
    /// With coloured groups it does nothing: [`Views`](super::coloured::Views) overlaps theirs.
    #[inline(always)]
    pub fn prefetch(&mut self, moves: u64) {
        let pieces = self.heuristic.puzzle().pieces();
        let spots = &self.spots[self.spots.len() - self.piece_count..];
        let groups = self.heuristic.groups.iter().zip(&mut self.entries).zip(&self.payloads);
        for ((group, entries), &Payload { bytes, encoding }) in groups {
            for (fan, entries) in self.heuristic.fans.iter().zip(entries.as_chunks_mut::<LANES>().0) {
                let kept = group.pieces.iter().map(|&piece| (pieces.place(piece, spots[piece]), spots[piece].twist));
                let Children { rows, positions } = group.indexer.children(fan, kept);
                for ((entry, row), position) in entries.iter_mut().zip(rows).zip(positions) {
                    *entry = group.indexer.entry_at(row, position);
                }
            }
            let mut remaining = moves;
            while remaining != 0 {
                let step = remaining.trailing_zeros() as usize;
                prefetch(bytes, encoding.offset(entries[step]));
                remaining &= remaining - 1;
            }
        }
        self.has_entries = true;
    }

    /// The estimate after a move, without making it.
    #[inline(always)]
    pub fn peek(&mut self, step: usize) -> u32 {
        assert!(step < self.heuristic.puzzle().move_states().len(), "there is no such move");
        if self.heuristic.views().is_some() {
            return self.peek_through_views(step);
        }
        let depth = self.nodes.len() - 1;
        let is_known = self.nodes[depth].known_children >> step & 1 == 1;
        if !is_known {
            if !self.has_entries {
                self.find_entries();
            }
            self.child_estimates[depth][step] = self.heuristic.combine(|group, _| {
                let Payload { bytes, encoding } = self.payloads[group];
                encoding.read(bytes, self.entries[group][step])
            });
            self.nodes[depth].known_children |= 1 << step;
        }
        self.child_estimates[depth][step]
    }

    #[inline(never)]
    fn peek_through_views(&self, step: usize) -> u32 {
        self.heuristic.estimate(&self.heuristic.puzzle().moved(&self.state(), step))
    }

    /// A search has mostly prefetched before it peeks, so this stays out of its loop.
    #[inline(never)]
    fn find_entries(&mut self) {
        self.prefetch(0);
    }

    /// Makes a move.
    #[inline(always)]
    pub fn advance(&mut self, step: usize) {
        let estimate = self.peek(step);
        let puzzle = self.heuristic.puzzle();
        let end = self.spots.len();
        self.spots.extend_from_within(end - self.piece_count..);
        for (piece, spot) in self.spots[end..].iter_mut().enumerate() {
            *spot = puzzle.pieces().moved(piece, *spot, &puzzle.move_states()[step]);
        }
        self.nodes.push(Node { estimate, known_children: 0 });
        if self.child_estimates.len() < self.nodes.len() {
            self.child_estimates.push([0; MAX_MOVES]);
        }
        self.has_entries = false;
    }

    /// Takes back the latest move. At the start it does nothing.
    #[inline(always)]
    pub fn undo(&mut self) {
        if self.nodes.len() > 1 {
            self.nodes.pop();
            self.spots.truncate(self.spots.len() - self.piece_count);
            self.has_entries = false;
        }
    }
}
