//! Proves folded tables by a breadth-first search of the unfolded entries, one state at a time.
//!
//! The search keeps the first levels in a hash set. It reaches each later level from the last of those, by undoing every
//! sequence of moves of the right length.

use std::sync::Arc;

use pdbforge_core::format::Encoding;
use pdbforge_core::permutation::coloured::{Index, Reader, RowMap, Stripes};
use pdbforge_core::permutation::{PositionMove, State};
use pdbforge_core::{Progress, Table};
use rustc_hash::FxHashSet;

use super::values::Values;
use crate::error::{Result, fail};
use crate::machine;
use crate::parallel::{self, Grain};
use crate::proof::{Reached, wrong};

/// The most memory that an entry takes, in the hash set while that grows and in the lists.
const BYTES_PER_ENTRY: u64 = 48;
/// The most entries that are kept, for each of the table's and in any case.
const ENTRIES_PER_KEPT_ONE: u64 = 16;
const ALWAYS_KEPT: u64 = 1 << 23;
const MOST_SEQUENCES: usize = 1 << 20;

/// Checks every entry against the first level at which the search reaches one of those that it stands for.
pub fn table(table: &Table, index: &Arc<Index>, progress: &dyn Progress) -> Result<()> {
    let wanted = ALWAYS_KEPT.max(table.entries() / ENTRIES_PER_KEPT_ONE);
    keeping(wanted.min(machine::free_memory() / 2 / BYTES_PER_ENTRY), table, index, progress)
}

fn keeping(most_kept: u64, table: &Table, index: &Arc<Index>, progress: &dyn Progress) -> Result<()> {
    let mut search = Search::new(index, most_kept);
    let values = Values::new(table)?;
    let seen = Reached::new(table.entries())?;
    let is_striped = table.header().encoding == Encoding::TwoBit;
    let highest = is_striped.then(|| Stripes::new(table.histogram()).highest());
    progress.stage("proving", table.entries());

    let mut histogram = Vec::new();
    let mut unseen = table.entries();
    while unseen > 0 {
        let cost = histogram.len() as u32;
        let layer = Reached::new(table.entries())?;
        let claim = |entry: u64| {
            if seen.claim(entry) {
                layer.claim(entry);
            }
        };
        if Some(cost) == highest {
            (0..table.entries()).for_each(claim);
        } else if cost as usize >= table.histogram().len() {
            return Err(wrong(format!("{unseen} entries cost more than its histogram allows")));
        } else {
            search.visit_level(cost, &|entry| claim(index.stored_entry(entry)))?;
        }
        let mut states = 0;
        let before = unseen;
        for entry in layer.within(0..table.entries()) {
            values.check(entry, cost)?;
            states += index.states_per_entry((entry / index.stored_row_length() as u64) as usize);
            unseen -= 1;
        }
        progress.advance(before - unseen);
        histogram.push(states);
    }
    if histogram != table.histogram() {
        return Err(wrong("its header's histogram is not that of its entries"));
    }
    Ok(())
}

struct Search<'a> {
    index: &'a Index,
    reader: Reader,
    twins: Vec<Vec<RowMap<'a>>>,
    most_kept: u64,
    kept: FxHashSet<u64>,
    /// The entries of the last level that is kept.
    last: Vec<u64>,
    /// What undoes each sequence that leads from the current level to that one, and all that undo a shorter one.
    ways: Vec<State>,
    known_ways: FxHashSet<State>,
}

impl<'a> Search<'a> {
    fn new(index: &'a Arc<Index>, most_kept: u64) -> Self {
        let goal = index.pattern().pieces().goal();
        Self {
            index,
            reader: Reader::new(index.clone()),
            twins: (0..index.rows()).map(|row| index.twins(row)).collect(),
            most_kept,
            kept: FxHashSet::from_iter([index.goal()]),
            last: vec![index.goal()],
            ways: vec![goal.clone()],
            known_ways: FxHashSet::from_iter([goal]),
        }
    }

    /// Gives `visit` every unfolded entry of the next level, and perhaps some of earlier ones.
    fn visit_level(&mut self, cost: u32, visit: &(dyn Fn(u64) + Sync)) -> Result<()> {
        let pattern = self.index.pattern();
        let pieces = pattern.pieces();
        let inverses = Vec::from_iter(pattern.moves().iter().map(|step| pieces.inverse(step)));
        let is_kept =
            self.known_ways.len() == 1 && (self.kept.len() + self.last.len() * inverses.len()) as u64 <= self.most_kept;
        if cost > 0 && is_kept {
            let steps = Vec::from_iter(inverses.iter().map(|step| PositionMove::new(pieces, step)));
            let mut next = Vec::new();
            self.for_each_after(&self.last, &steps, |entry| next.push(entry));
            next.retain(|&entry| self.kept.insert(entry));
            self.last = next;
        } else if cost > 0 {
            let longer = self.ways.iter().flat_map(|way| inverses.iter().map(|step| pieces.then(way, step)));
            self.ways = longer.filter(|way| self.known_ways.insert(way.clone())).take(MOST_SEQUENCES + 1).collect();
            if self.ways.len() > MOST_SEQUENCES {
                fail!(TooLarge, "proving it needs more memory than is free, to keep more of its levels");
            }
        }
        for ways in self.ways.chunks(1 << 8) {
            let steps = Vec::from_iter(ways.iter().map(|way| PositionMove::new(pieces, way)));
            parallel::for_each_range(self.last.len(), Grain::Any, &|range| {
                self.for_each_after(&self.last[range], &steps, visit)
            });
        }
        Ok(())
    }

    /// Gives `visit` the entry that each step makes of each of some entries, and its twins.
    fn for_each_after(&self, entries: &[u64], steps: &[PositionMove], mut visit: impl FnMut(u64)) {
        let length = self.index.row_length() as u64;
        let mut state = vec![0; self.index.pattern().pieces().count()];
        let mut before = state.clone();
        let mut found = Vec::new();
        for &entry in entries {
            self.index.positions(entry, &mut state);
            for step in steps {
                step.apply(&state, &mut before);
                found.push(self.reader.entry(&before));
            }
            for other in found.drain(..) {
                visit(other);
                for twin in &self.twins[(other / length) as usize] {
                    visit(other - other % length + twin.of((other % length) as usize) as u64);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use pdbforge_core::Unwatched;
    use pdbforge_core::permutation::coloured::Pattern;

    use super::*;
    use crate::{Builder, Spec};

    #[test]
    fn a_proof_that_keeps_few_entries_passes_a_sound_table_and_no_other() {
        let spec = |fold: u32| {
            let rest = "[orbits]\np = { pieces = 6 }\n[moves]\na = { p = '(1 2 3 4 5 6)', powers = true }\nb = { p = '(1 2)' }";
            format!(
                "[problem]\nkind = 'permutation'\n{rest}\n[[partition]]\ngroups = ['all']\n[tables]\nsymmetry = 'auto'\nfold = {fold}"
            )
        };
        let database = Builder::new().build_in_memory(&Spec::parse("ring", &spec(2)).unwrap()).unwrap();
        let sound = &database.tables()[0];
        let index = Arc::new(Index::new(Pattern::parse(&sound.header().description).unwrap()).unwrap());
        let mut payload = sound.payload().to_vec();
        payload[5] ^= 1;
        let forged = Table::unchecked([sound.header().to_bytes(), payload, vec![0; 8]].concat(), sound.id()).unwrap();
        for most_kept in [1, 50, 1 << 20] {
            keeping(most_kept, sound, &index, &Unwatched).unwrap();
            assert!(keeping(most_kept, &forged, &index, &Unwatched).unwrap_err().to_string().contains("entry 10"));
        }
    }
}
