//! Proves tables of pieces by a breadth-first search that undoes one move of one state at a time.

use pdbforge_core::permutation::{Indexer, Pattern, State};
use pdbforge_core::{Progress, Table};

use crate::error::Result;
use crate::proof::{Reached, search_lists, wrong};

/// Checks every entry against the level at which the search reaches it.
pub fn table(table: &Table, progress: &dyn Progress) -> Result<()> {
    let pattern = Pattern::parse(&table.header().description)?;
    let indexer = Indexer::new(&pattern).map_err(|_| wrong("its pattern is too large to index"))?;
    let seen = Reached::new(table.entries())?;
    let inverses = pattern.inverses();
    progress.stage("proving", table.entries());

    let goal = indexer.entry(pattern.homes());
    seen.claim(goal);
    let tally = search_lists(goal, progress, &|entries, cost, tally| {
        for &entry in entries {
            tally.check(table, entry, cost, cost)?;
        }
        let mut neighbours = Vec::new();
        for &entry in entries {
            neighbours.extend(after_each(&pattern, &indexer, entry, &inverses).filter(|&other| seen.claim(other)));
        }
        Ok(neighbours)
    })?;
    tally.finish(table)
}

/// The entry that each of some moves leads to.
fn after_each(pattern: &Pattern, indexer: &Indexer, entry: u64, moves: &[State]) -> impl Iterator<Item = u64> {
    let row_length = u64::from(indexer.row_length());
    let spots = indexer.spots((entry / row_length) as u32, (entry % row_length) as u32);
    moves.iter().map(move |step| {
        indexer.entry(pattern.kept().zip(spots).map(|(piece, spot)| pattern.pieces().moved(piece, spot, step)))
    })
}
