//! Proves Hanoi tables by a breadth-first search that moves one state at a time.

use pdbforge_core::Table;
use pdbforge_core::hanoi::Pattern;
use rayon::prelude::*;

use crate::error::Result;
use crate::proof::{Reached, Tally};
use pdbforge_core::Progress;

pub fn table(table: &Table, progress: &dyn Progress) -> Result<()> {
    let pattern = Pattern::parse(&table.header().description)?;
    let (pegs, states, together) =
        (u64::from(pattern.pegs), pattern.placings(pattern.disks), pattern.placings(pattern.merge));
    let (seen, entries) = (Reached::new(states)?, Reached::new(table.entries())?);
    let neighbours = |state: u64| {
        // From the smallest disk up, the first on each peg is its top, and can go to any peg not yet met.
        let (mut met, mut found, mut rest, mut weight) = (0_u32, Vec::new(), state, 1_u64);
        for _ in 0..pattern.disks {
            let from = rest % pegs;
            if met >> from & 1 == 0 {
                met |= 1 << from;
                found.extend(
                    (0..pegs)
                        .filter(|to| met >> to & 1 == 0)
                        .map(|to| state - from * weight + to * weight)
                        .filter(|&next| seen.claim(next)),
                );
            }
            (rest, weight) = (rest / pegs, weight.wrapping_mul(pegs));
        }
        found
    };
    progress.stage("proving", states);
    let (mut layer, mut tally, mut cost) = (vec![0], Tally::default(), 0);
    seen.claim(0);
    while !layer.is_empty() {
        let fresh =
            layer.par_iter().with_min_len(1024).map(|state| state / together).filter(|&entry| entries.claim(entry));
        tally = tally.join(Tally::of(table, fresh, cost)?);
        progress.advance(layer.len() as u64);
        (layer, cost) =
            (layer.par_iter().with_min_len(1024).flat_map_iter(|&state| neighbours(state)).collect(), cost + 1);
    }
    tally.finish(table)
}
