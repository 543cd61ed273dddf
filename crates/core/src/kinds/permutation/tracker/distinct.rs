//! A tracker's lookups in tables of distinct pieces. The entries of all of a state's children are computed at once.

use crate::format::Encoding;
use crate::kinds::permutation::heuristic::Heuristic;
use crate::kinds::permutation::index::{Children, Indexer};
use crate::kinds::permutation::lanes::LANES;
use crate::kinds::permutation::pattern::Pattern;
use crate::kinds::permutation::state::Spot;
use crate::memory::prefetch;

#[derive(Debug)]
pub struct Lookups<'a> {
    heuristic: &'a Heuristic,
    tables: Vec<GroupTable<'a>>,
    /// Whether the tables' `children` are those of the current state's children.
    has_entries: bool,
}

/// One group's table, and the entry in it that each move leads to.
#[derive(Debug)]
struct GroupTable<'a> {
    payload: &'a [u8],
    encoding: Encoding,
    indexer: &'a Indexer,
    /// For each fan. Rows and positions are kept apart, since the compiler then computes them in vectors.
    children: [Children; Pattern::MAX_MOVES / LANES],
}

impl GroupTable<'_> {
    #[inline(always)]
    fn entry(&self, step: usize) -> u64 {
        let Children { rows, positions } = &self.children[step / LANES];
        self.indexer.entry_at(rows[step % LANES], positions[step % LANES])
    }
}

impl<'a> Lookups<'a> {
    pub fn new(heuristic: &'a Heuristic) -> Self {
        let mut tables = Vec::new();
        for group in &heuristic.groups {
            let payload = group.table.padded_payload();
            let encoding = group.table.header().encoding;
            let children = [Children { rows: [0; LANES], positions: [0; LANES] }; Pattern::MAX_MOVES / LANES];
            tables.push(GroupTable { payload, encoding, indexer: &group.indexer, children });
        }
        Self { heuristic, tables, has_entries: false }
    }

    /// Computes the entries of all of a state's children, and starts to load those of the moves whose bits are set.
    #[inline(always)]
    pub fn prefetch(&mut self, spots: &[Spot], moves: u64) {
        let pieces = self.heuristic.puzzle().pieces();
        for (group, table) in self.heuristic.groups.iter().zip(&mut self.tables) {
            for (fan, children) in self.heuristic.fans.iter().zip(&mut table.children) {
                let kept = group.pieces.iter().map(|&piece| (pieces.place(piece, spots[piece]), spots[piece].twist));
                *children = group.indexer.children(fan, kept);
            }
            let mut remaining = moves;
            while remaining != 0 {
                let step = remaining.trailing_zeros() as usize;
                prefetch(table.payload, table.encoding.offset(table.entry(step)));
                remaining &= remaining - 1;
            }
        }
        self.has_entries = true;
    }

    /// The estimate of a state's child.
    #[inline(always)]
    pub fn estimate(&mut self, spots: &[Spot], step: usize) -> u32 {
        if !self.has_entries {
            self.find_entries(spots);
        }
        self.heuristic.combine(|group, _| {
            let table = &self.tables[group];
            table.encoding.read(table.payload, table.entry(step))
        })
    }

    /// A search usually prefetches before it peeks, so this is kept out of the search's inner loop.
    #[inline(never)]
    fn find_entries(&mut self, spots: &[Spot]) {
        self.prefetch(spots, 0);
    }

    /// To be called whenever the current state changes.
    #[inline(always)]
    pub fn forget_entries(&mut self) {
        self.has_entries = false;
    }
}
