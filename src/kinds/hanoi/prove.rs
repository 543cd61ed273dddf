//! Proves Hanoi tables by a breadth-first search that moves one state at a time.

use pdbforge_core::hanoi::Pattern;
use pdbforge_core::{Progress, Table};

use crate::error::Result;
use crate::proof::{Reached, search_lists};

/// Checks every entry: its cost is that of the first of its states that the search reaches.
pub fn table(table: &Table, progress: &dyn Progress) -> Result<()> {
    let pattern = Pattern::parse(&table.header().description)?;
    let states = pattern.placings(pattern.disks);
    let states_per_entry = pattern.placings(pattern.merge);
    let seen_states = Reached::new(states)?;
    let seen_entries = Reached::new(table.entries())?;
    progress.stage("proving", states);

    let goal = 0;
    seen_states.claim(goal);
    let tally = search_lists(vec![goal], progress, &|states, cost, tally| {
        for state in states {
            let entry = state / states_per_entry;
            if seen_entries.claim(entry) {
                tally.check(table, entry, cost, cost)?;
            }
        }
        let mut neighbours = Vec::new();
        for &state in states {
            claim_neighbours(pattern, state, &seen_states, &mut neighbours);
        }
        Ok(neighbours)
    })?;
    tally.finish(table)
}

/// Adds the states one move away that nothing has reached before. From the smallest disk up, the first on
/// each peg is its top, and can go to any peg that has no smaller disk.
fn claim_neighbours(pattern: Pattern, state: u64, seen: &Reached, neighbours: &mut Vec<u64>) {
    let pegs = u64::from(pattern.pegs);
    let mut occupied = 0_u32;
    let mut larger_disks = state;
    let mut weight = 1_u64;
    for _ in 0..pattern.disks {
        let from = larger_disks % pegs;
        if occupied >> from & 1 == 0 {
            occupied |= 1 << from;
            for to in (0..pegs).filter(|to| occupied >> to & 1 == 0) {
                let next = state - from * weight + to * weight;
                if seen.claim(next) {
                    neighbours.push(next);
                }
            }
        }
        larger_disks /= pegs;
        weight = weight.wrapping_mul(pegs);
    }
}
