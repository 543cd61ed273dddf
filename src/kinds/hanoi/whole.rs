//! The states of a table that has every disk.

use pdbforge_core::hanoi::Heuristic;

use crate::whole_table::MaybeWhole;

pub fn table(heuristic: &Heuristic, group: usize) -> MaybeWhole<'_> {
    let pegs = u64::from(heuristic.puzzle().pegs());
    let disks = heuristic.puzzle().disks();
    if Some(heuristic.entries_of(group)) != pegs.checked_pow(disks.into()) {
        return None;
    }
    let peg_of = move |entry: u64, smaller_disks: u8| (entry / pegs.pow(smaller_disks.into()) % pegs) as u8;
    Some(Box::new(move |entry: u64| (0..disks).rev().map(|smaller_disks| peg_of(entry, smaller_disks)).collect()))
}
