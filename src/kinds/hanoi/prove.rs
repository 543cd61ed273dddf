//! Proves Hanoi tables by a breadth-first search that moves one state at a time.

use pdbforge_core::hanoi::Pattern;
use pdbforge_core::{Progress, Table};
use rayon::prelude::*;

use crate::error::Result;
use crate::proof::{Reached, STATES_PER_TASK, Tally};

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
    let mut layer = vec![goal];
    let mut tally = Tally::default();
    let mut cost = 0;
    while !layer.is_empty() {
        let states = layer.par_iter().with_min_len(STATES_PER_TASK);
        let entries = states.clone().map(|state| state / states_per_entry);
        tally = tally.join(Tally::of(table, entries.filter(|&entry| seen_entries.claim(entry)), cost)?);
        progress.advance(layer.len() as u64);
        layer = states.flat_map_iter(|&state| claim_neighbours(pattern, state, &seen_states)).collect();
        cost += 1;
    }
    tally.finish(table)
}

/// The states one move away that nothing has reached before. From the smallest disk up, the first on
/// each peg is its top, and can go to any peg that has no smaller disk.
fn claim_neighbours(pattern: Pattern, state: u64, seen: &Reached) -> Vec<u64> {
    let pegs = u64::from(pattern.pegs);
    let mut neighbours = Vec::new();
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
    neighbours
}
