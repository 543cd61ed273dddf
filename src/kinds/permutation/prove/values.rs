//! Compares the entries of a coloured table with their true costs.

use pdbforge_core::Table;
use pdbforge_core::format::Encoding;
use pdbforge_core::permutation::coloured::Stripes;

use crate::error::Result;
use crate::proof::{Reached, wrong};

pub struct Values<'a> {
    table: &'a Table,
    stripes: Stripes,
    seen_stripes: Reached,
}

impl<'a> Values<'a> {
    pub fn new(table: &'a Table) -> Result<Self> {
        let seen_stripes = Reached::new(Stripes::count(table.entries()))?;
        Ok(Self { table, stripes: Stripes::new(table.histogram()), seen_stripes })
    }

    /// The entries must come in the order of their costs.
    pub fn check(&self, entry: u64, cost: u32) -> Result<()> {
        let (found, is_right) = if self.table.header().encoding == Encoding::TwoBit {
            let found = self.stripes.read(self.table.payload(), Stripes::locate(entry));
            // A stripe's first entry to be reached has its least cost.
            let is_least = self.seen_stripes.claim(entry / Stripes::ENTRIES as u64);
            (found, self.stripes.may_give(cost, is_least).contains(&found))
        } else {
            (self.table.code(entry), self.table.code(entry) == cost)
        };
        if !is_right {
            return Err(wrong(format!("entry {entry} gives {found}, and its cost is {cost}")));
        }
        Ok(())
    }
}
