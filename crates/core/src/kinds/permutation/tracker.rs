//! The incremental path: a state and its estimate, followed move by move.

use super::heuristic::Heuristic;
use super::index::LANES;
use super::pieces::{Spot, State};
use super::puzzle::MAX_MOVES;
use crate::format::Encoding;
use crate::memory::prefetch;

/// Follows a state through a depth-first search, and indexes all of its children at once.
///
/// Moves go by their numbers, and a method panics if there is no such move. See the
/// [module](super) for an example.
#[derive(Debug)]
pub struct Tracker<'a> {
    heuristic: &'a Heuristic,
    payloads: Vec<(&'a [u8], Encoding)>,
    /// Every state on the path, one after another.
    spots: Vec<Spot>,
    pieces: usize,
    /// For each of them, its estimate, and a bit for each move whose child's estimate is known.
    nodes: Vec<(u32, u64)>,
    children: Vec<[u32; MAX_MOVES]>,
    /// For each group, the entries of the current state's children, if they have been found.
    entries: Vec<[u64; MAX_MOVES]>,
    has_entries: bool,
}

impl<'a> Tracker<'a> {
    pub(super) fn new(heuristic: &'a Heuristic, state: &State) -> Self {
        let tables = heuristic.groups.iter().map(|group| &group.table);
        Self {
            heuristic,
            payloads: tables.map(|table| (table.padded_payload(), table.header().encoding)).collect(),
            spots: state.0.clone(),
            pieces: state.0.len(),
            nodes: vec![(heuristic.estimate(state), 0)],
            children: vec![[0; MAX_MOVES]],
            entries: vec![[0; MAX_MOVES]; heuristic.groups.len()],
            has_entries: false,
        }
    }

    /// The state as it is now.
    pub fn state(&self) -> State {
        State(self.spots[self.spots.len() - self.pieces..].to_vec())
    }

    /// The estimate for the state as it is now.
    #[inline(always)]
    pub fn value(&self) -> u32 {
        self.nodes[self.nodes.len() - 1].0
    }

    /// Starts to load the entries of the moves whose bits are set, so that their cache misses overlap.
    #[inline(always)]
    pub fn prefetch(&mut self, moves: u64) {
        let (pieces, spots) = (&self.heuristic.puzzle().pieces, &self.spots[self.spots.len() - self.pieces..]);
        for ((group, entries), &(payload, encoding)) in
            self.heuristic.groups.iter().zip(&mut self.entries).zip(&self.payloads)
        {
            for (fan, entries) in self.heuristic.fans.iter().zip(entries.as_chunks_mut::<LANES>().0) {
                let kept = group.pieces.iter().map(|&piece| (pieces.place(piece, spots[piece]), spots[piece].twist));
                let [rows, positions] = group.indexer.children(fan, kept);
                for ((entry, row), position) in entries.iter_mut().zip(rows).zip(positions) {
                    *entry = u64::from(row) * u64::from(group.indexer.row_length()) + u64::from(position);
                }
            }
            let mut rest = moves;
            while rest != 0 {
                prefetch(payload, encoding.offset(entries[rest.trailing_zeros() as usize]));
                rest &= rest - 1;
            }
        }
        self.has_entries = true;
    }

    /// The estimate after a move, without making it.
    #[inline(always)]
    pub fn peek(&mut self, step: usize) -> u32 {
        assert!(step < self.heuristic.puzzle().moves.len(), "there is no such move");
        let depth = self.nodes.len() - 1;
        if self.nodes[depth].1 >> step & 1 == 0 {
            if !self.has_entries {
                self.find_entries();
            }
            let read = |(payload, encoding): (&[u8], Encoding), entry| encoding.read(payload, entry);
            self.children[depth][step] =
                self.heuristic.combine(|group, _| read(self.payloads[group], self.entries[group][step]));
            self.nodes[depth].1 |= 1 << step;
        }
        self.children[depth][step]
    }

    #[inline(never)]
    fn find_entries(&mut self) {
        self.prefetch(0);
    }

    /// Makes a move.
    #[inline(always)]
    pub fn advance(&mut self, step: usize) {
        let (value, puzzle, end) = (self.peek(step), self.heuristic.puzzle(), self.spots.len());
        self.spots.extend_from_within(end - self.pieces..);
        for (piece, spot) in self.spots[end..].iter_mut().enumerate() {
            *spot = puzzle.pieces.moved(piece, *spot, &puzzle.moves[step]);
        }
        self.nodes.push((value, 0));
        self.children.resize(self.children.len().max(self.nodes.len()), [0; MAX_MOVES]);
        self.has_entries = false;
    }

    /// Takes back the latest move. At the start it does nothing.
    #[inline(always)]
    pub fn undo(&mut self) {
        if self.nodes.len() > 1 {
            self.nodes.pop();
            self.spots.truncate(self.spots.len() - self.pieces);
            self.has_entries = false;
        }
    }
}
