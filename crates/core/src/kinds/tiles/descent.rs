//! Reading a table of one bit an entry.
//!
//! A move that counts changes a consistent table's cost by exactly one, and where the tiles are
//! gives the cost's parity. The bit completes that to the cost modulo 4, which tells a cheaper
//! neighbour from a dearer one. The cost is the length of a walk downhill to the goal.

use super::grid::{Cells, cells_of};
use super::index::Key;
use super::pattern::Cost;
use super::table::PatternTable;

/// No table's cost is higher. This ends a walk through a table that is not what it claims.
const LONGEST: usize = u16::MAX as usize;

#[derive(Clone, Copy)]
struct State {
    key: Key,
    blank: u8,
}

impl State {
    fn entry(&self, table: &PatternTable) -> usize {
        table.indexer.entry(&self.key, self.blank) as usize
    }

    /// The cells that the blank reaches at no cost.
    fn reach(&self, table: &PatternTable) -> Cells {
        match table.pattern.cost {
            Cost::Pattern => table.pattern.grid.region(self.key.occupied(), self.blank),
            Cost::All => 1 << self.blank,
        }
    }

    fn residue(&self, table: &PatternTable) -> u32 {
        let base = match table.pattern.cost {
            Cost::Pattern => table.manhattan(&self.key),
            Cost::All => u32::from(table.pattern.grid.distance(self.blank, table.pattern.blank_home) % 2),
        };
        (base + 2 * table.read(&self.key, self.blank)) % 4
    }

    fn is_goal(&self, table: &PatternTable) -> bool {
        table.manhattan(&self.key) == 0 && self.reach(table) >> table.pattern.blank_home & 1 == 1
    }

    /// A neighbour that costs one less. Entries without a solution all have the same bit, so a
    /// walk among them soon finds none.
    fn downhill(&self, table: &PatternTable) -> Option<Self> {
        let (grid, reach) = (table.pattern.grid, self.reach(table));
        let slides = (0..table.distances.len()).flat_map(|tile| {
            let from = self.key.cell(tile);
            let moved = move |to| Self { key: table.indexer.moved(&self.key, tile, from, to), blank: from };
            cells_of(grid.around(1 << from) & reach).map(moved)
        });
        let others = cells_of(grid.around(reach) & !reach & !self.key.occupied()).map(|blank| Self { blank, ..*self });
        let lower = (self.residue(table) + 3) % 4;
        slides.chain(others).find(|next| next.residue(table) == lower)
    }
}

/// The cost of one entry.
pub(super) fn cost(table: &PatternTable, key: &Key, blank: u8) -> Option<u32> {
    let walk = std::iter::successors(Some(State { key: *key, blank }), |state| state.downhill(table));
    walk.take(LONGEST).position(|state| state.is_goal(table)).map(|steps| steps as u32)
}

/// The cost of one entry, for a caller who wants them all. Each walk stops at the first entry
/// that `known` has, and fills in those it passed. `known` starts as a zero for each entry.
pub fn decode_all(table: &PatternTable, key: &Key, blank: u8, known: &[std::sync::atomic::AtomicU16]) -> Option<u32> {
    use std::sync::atomic::Ordering::Relaxed;
    let recall = |entry: usize| u32::from(known[entry].load(Relaxed)).checked_sub(1);
    let (mut state, mut passed) = (State { key: *key, blank }, Vec::new());
    let mut cost = loop {
        let entry = state.entry(table);
        if let Some(cost) = recall(entry).or_else(|| state.is_goal(table).then_some(0)) {
            break cost;
        }
        passed.push(entry);
        state = state.downhill(table).filter(|_| passed.len() < LONGEST)?;
    };
    for &entry in passed.iter().rev() {
        cost += 1;
        known[entry].store((cost + 1) as u16, Relaxed);
    }
    Some(cost)
}
