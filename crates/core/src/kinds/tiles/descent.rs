//! Reading a table of one bit an entry.
//!
//! A move that counts changes a consistent table's cost by exactly one, and where the tiles are
//! gives the cost's parity. The bit completes that to the cost modulo 4, which tells a cheaper
//! neighbour from a dearer one. The cost is the length of a walk to the goal through ever cheaper ones.

use std::sync::atomic::AtomicU16;
use std::sync::atomic::Ordering::Relaxed;

use super::entries::Entries;
use super::grid::{Cells, cells_of, contains};
use super::key::Key;
use super::pattern::Cost;

/// No table's cost is higher. This ends a walk through a table that is not what it claims.
const LONGEST: u32 = u16::MAX as u32;

#[derive(Clone, Copy)]
struct State {
    key: Key,
    blank: u8,
}

impl State {
    fn entry(&self, entries: &Entries) -> usize {
        entries.indexer.entry(&self.key, self.blank) as usize
    }

    /// The cells that the blank reaches at no cost.
    fn reach(&self, entries: &Entries) -> Cells {
        match entries.pattern.cost {
            Cost::Pattern => entries.pattern.grid.region(self.key.occupied(), self.blank),
            Cost::All => 1 << self.blank,
        }
    }

    /// The cost modulo 4.
    fn residue(&self, entries: &Entries) -> u32 {
        let pattern = &entries.pattern;
        let base = match pattern.cost {
            Cost::Pattern => entries.manhattan(&self.key),
            Cost::All => u32::from(pattern.grid.distance(self.blank, pattern.blank_home) % 2),
        };
        (base + 2 * entries.code(&self.key, self.blank)) % 4
    }

    fn is_goal(&self, entries: &Entries) -> bool {
        entries.manhattan(&self.key) == 0 && contains(self.reach(entries), entries.pattern.blank_home)
    }

    /// A neighbour that costs one less. Entries without a solution all have the same bit, so a
    /// walk among them soon finds none.
    fn cheaper_neighbour(&self, entries: &Entries) -> Option<Self> {
        let grid = entries.pattern.grid;
        let reach = self.reach(entries);
        let one_less = (self.residue(entries) + 3) % 4;
        for tile in 0..entries.distances.len() {
            let from = self.key.cell(tile);
            for to in cells_of(grid.around(1 << from) & reach) {
                let next = Self { key: entries.indexer.moved(&self.key, tile, from, to), blank: from };
                if next.residue(entries) == one_less {
                    return Some(next);
                }
            }
        }
        // Where every move counts, the other tiles' moves lead to neighbours too.
        for blank in cells_of(grid.around(reach) & !reach & !self.key.occupied()) {
            let next = Self { key: self.key, blank };
            if next.residue(entries) == one_less {
                return Some(next);
            }
        }
        None
    }
}

/// The cost of one entry.
pub(super) fn cost(entries: &Entries, key: &Key, blank: u8) -> Option<u32> {
    let mut state = State { key: *key, blank };
    for steps in 0..LONGEST {
        if state.is_goal(entries) {
            return Some(steps);
        }
        state = state.cheaper_neighbour(entries)?;
    }
    None
}

/// The cost of one entry, by a walk that stops at the first entry that `known` has, and fills in
/// those it passed. `known` holds one more than each entry's cost, or else 0.
pub(super) fn remembered_cost(entries: &Entries, key: &Key, blank: u8, known: &[AtomicU16]) -> Option<u32> {
    let mut state = State { key: *key, blank };
    let mut passed = Vec::new();
    let mut cost = loop {
        let entry = state.entry(entries);
        let remembered = u32::from(known[entry].load(Relaxed));
        if remembered != 0 {
            break remembered - 1;
        }
        if state.is_goal(entries) {
            break 0;
        }
        passed.push(entry);
        if passed.len() >= LONGEST as usize {
            return None;
        }
        state = state.cheaper_neighbour(entries)?;
    };
    for &entry in passed.iter().rev() {
        cost += 1;
        known[entry].store((cost + 1) as u16, Relaxed);
    }
    Some(cost)
}
