//! Proves tables of pieces by a breadth-first search that undoes one move of one state at a time.

use std::ops::Range;

use pdbforge_core::permutation::{Indexer, Pattern, State};
use pdbforge_core::{Progress, Table};

use crate::error::Result;
use crate::parallel::{self, Grain};
use crate::proof::{Reached, Tally, check_memory, wrong};

/// The fewest entries that a thread takes at a time.
const ENTRIES_PER_TASK: usize = 1 << 14;

/// Checks every entry against the level at which the search reaches it.
///
/// A level is a bit for each entry, since one level of a large table can have a third of them all.
pub fn table(table: &Table, progress: &dyn Progress) -> Result<()> {
    let pattern = Pattern::parse(&table.header().description)?;
    let indexer = Indexer::allowing_long_rows(&pattern).map_err(|_| wrong("its pattern is too large to index"))?;
    check_memory(table.entries() / 8 * 3)?;
    let seen = Reached::new(table.entries())?;
    let inverses = pattern.inverses();
    progress.stage("proving", table.entries());

    let goal = indexer.entry(pattern.homes());
    let mut layer = Reached::new(table.entries())?;
    seen.claim(goal);
    layer.claim(goal);
    let mut total = Tally::default();
    for cost in 0.. {
        let next = Reached::new(table.entries())?;
        let expand = |range: Range<usize>| -> Result<Tally> {
            let mut tally = Tally::default();
            for entry in layer.within(range.start as u64..range.end as u64) {
                tally.check(table, entry, cost, cost)?;
                for other in after_each(&pattern, &indexer, entry, &inverses) {
                    if seen.claim(other) {
                        next.claim(other);
                    }
                }
            }
            progress.advance(tally.marked);
            Ok(tally)
        };
        let marked_before = total.marked;
        for part in parallel::map_ranges(table.entries() as usize, Grain::AtLeast(ENTRIES_PER_TASK), &expand) {
            total = total.join(part?);
        }
        if total.marked == marked_before {
            break;
        }
        layer = next;
    }
    total.finish(table)
}

/// The entry that each of some moves leads to.
fn after_each(pattern: &Pattern, indexer: &Indexer, entry: u64, moves: &[State]) -> impl Iterator<Item = u64> {
    let row_length = u64::from(indexer.row_length());
    let spots = indexer.spots((entry / row_length) as u32, (entry % row_length) as u32);
    moves.iter().map(move |step| {
        indexer.entry(pattern.kept().zip(spots).map(|(piece, spot)| pattern.pieces().moved(piece, spot, step)))
    })
}
