//! Proves one pattern's table: each entry holds the code of the cost that the search finds.

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Blank, Cost, PatternTable, cells_of};
use pdbforge_core::{Progress, Table};

use super::search::{States, search};
use crate::error::Result;
use crate::proof::Tally;

/// Fails at the first entry that is wrong.
pub fn pattern(table: &Table, progress: &dyn Progress) -> Result<()> {
    let costs = PatternTable::new(table.clone())?;
    let (_, pattern, indexer) = costs.parts();
    let encoding = table.header().encoding;
    let visit = |tally: &mut Tally, states: States<'_>| {
        if pattern.blank == Blank::Compressed && !states.cheapest {
            return Ok(());
        }
        let code = code(pattern.cost, encoding, states.cost, states.manhattan);
        let key = indexer.key(states.cells.iter().copied());
        let mut unchecked = states.blanks;
        while let Some(blank) = cells_of(unchecked).next() {
            tally.check(table, indexer.entry(&key, blank), states.cost, code)?;
            let same_entry = match pattern.blank {
                Blank::Compressed => unchecked,
                Blank::Region => pattern.grid.region(key.occupied(), blank),
                Blank::Cell => 1 << blank,
            };
            unchecked &= !same_entry;
        }
        Ok(())
    };
    search(pattern, costs.homes(), visit, Some(progress))?.finish(table)
}

/// What a table holds for a cost.
#[inline]
fn code(counted: Cost, encoding: Encoding, cost: u32, manhattan: u32) -> u32 {
    match (counted, encoding) {
        (Cost::Pattern, Encoding::Bit) => (cost - manhattan) / 2 % 2,
        (Cost::Pattern, Encoding::Nibble) => (cost - manhattan) / 2,
        (Cost::All, Encoding::Bit) => cost / 2 % 2,
        (Cost::All, Encoding::Nibble) | (_, Encoding::TwoBit | Encoding::Byte | Encoding::Word) => cost,
    }
}
