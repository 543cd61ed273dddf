//! Proves coloured tables by a breadth-first search that undoes one move of one state at a time.

use std::ops::Range;
use std::sync::Arc;

use pdbforge_core::permutation::PositionMove;
use pdbforge_core::permutation::coloured::{Index, Pattern, Reader};
use pdbforge_core::{Progress, Table};

use super::folded;
use super::values::Values;
use crate::error::Result;
use crate::parallel::{self, Grain};
use crate::proof::{Reached, wrong};

/// The fewest entries that a thread expands at a time.
const ENTRIES_PER_TASK: usize = 1 << 12;

/// Checks every entry against the level at which the search reaches it.
pub fn table(table: &Table, progress: &dyn Progress) -> Result<()> {
    let index = Arc::new(Index::new(Pattern::parse(&table.header().description)?)?);
    if index.stored_entries() != table.entries() {
        return Err(wrong(format!(
            "it has {} entries, and its pattern needs {}",
            table.entries(),
            index.stored_entries()
        )));
    }
    if index.fold() > 1 {
        return folded::table(table, &index, progress);
    }
    let pieces = index.pattern().pieces();
    let proof = Proof {
        values: Values::new(table)?,
        index: &index,
        reader: Reader::new(index.clone()),
        inverses: index.pattern().moves().iter().map(|step| PositionMove::new(pieces, &pieces.inverse(step))).collect(),
        seen: Reached::new(table.entries())?,
    };
    progress.stage("proving", table.entries());

    let mut layer = Reached::new(table.entries())?;
    proof.claim(index.goal(), &layer);
    let mut histogram = Vec::new();
    let mut unseen = table.entries();
    while unseen > 0 {
        let cost = histogram.len() as u32;
        let mut counts = vec![0; index.rows()];
        parallel::try_for_each(counts.iter_mut().enumerate(), Grain::Any, |(row, count)| {
            *count = proof.check_row(row, &layer, cost)?;
            Ok(())
        })?;
        let entries: u64 = counts.iter().sum();
        if entries == 0 {
            return Err(wrong(format!("{unseen} entries that no moves reach have a cost")));
        }
        histogram.push(counts.iter().enumerate().map(|(row, count)| count * index.states_per_entry(row)).sum::<u64>());
        unseen -= entries;
        let next = Reached::new(table.entries())?;
        if unseen > 0 {
            parallel::for_each_range(table.entries() as usize, Grain::AtLeast(ENTRIES_PER_TASK), &|entries| {
                proof.expand(entries.start as u64..entries.end as u64, &layer, &next);
            });
        }
        progress.advance(entries);
        layer = next;
    }
    if histogram != table.histogram() {
        return Err(wrong("its header's histogram is not that of its entries"));
    }
    Ok(())
}

struct Proof<'a> {
    values: Values<'a>,
    index: &'a Index,
    reader: Reader,
    inverses: Vec<PositionMove>,
    seen: Reached,
}

impl Proof<'_> {
    fn entries_of(&self, row: usize) -> Range<u64> {
        let length = self.index.row_length() as u64;
        row as u64 * length..(row as u64 + 1) * length
    }

    fn claim(&self, entry: u64, layer: &Reached) {
        if self.seen.claim(entry) {
            layer.claim(entry);
        }
    }

    fn expand(&self, entries: Range<u64>, layer: &Reached, next: &Reached) {
        let mut state = vec![0; self.index.pattern().pieces().count()];
        let mut before = state.clone();
        let mut found = Vec::new();
        for entry in layer.within(entries) {
            self.index.positions(entry, &mut state);
            for inverse in &self.inverses {
                inverse.apply(&state, &mut before);
                found.push(self.reader.entry(&before));
            }
            for other in found.drain(..) {
                self.claim(other, next);
            }
        }
    }

    /// Adds the twins of a layer's entries in a row, checks them all, and counts them.
    fn check_row(&self, row: usize, layer: &Reached, cost: u32) -> Result<u64> {
        let entries = self.entries_of(row);
        if layer.within(entries.clone()).next().is_none() {
            return Ok(0);
        }
        for twin in self.index.twins(row) {
            for entry in layer.within(entries.clone()) {
                self.claim(entries.start + twin.of((entry - entries.start) as usize) as u64, layer);
            }
        }
        let mut count = 0;
        for entry in layer.within(entries) {
            self.values.check(entry, cost)?;
            count += 1;
        }
        Ok(count)
    }
}
