//! The table that a spec asks for, and what both ways of building it make of that: its index and its header.

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::tiles::{Indexer, Pattern};

use super::graph::Nodes;
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::Recipe;

/// One pattern's table, before it is built.
pub struct WantedTable {
    pub label: String,
    pub pattern: Pattern,
    pub encoding: WantedEncoding,
}

/// What a header needs to know of a table's values.
#[derive(Clone)]
pub struct Summary {
    /// The largest code that a nibble would have to hold.
    pub largest_nibble: u32,
    /// How many entries have each cost.
    pub histogram: Vec<u64>,
}

impl WantedTable {
    pub fn recipe(&self) -> Recipe {
        Recipe { kind: Pattern::TABLE, description: self.pattern.to_bytes(), encoding: self.encoding.encoding }
    }

    pub fn indexer(&self, nodes: &Nodes) -> Result<Indexer> {
        match Indexer::new(&self.pattern, || nodes.regions.clone()) {
            Some(indexer) => Ok(indexer),
            None => fail!(TooLarge, "the table of {} is too large: it has over 2^56 entries", self.label),
        }
    }

    /// Settles the encoding, and fails if the values do not fit the one that was asked for.
    pub fn header(&self, indexer: &Indexer, summary: Summary) -> Result<Header> {
        let Summary { largest_nibble, histogram } = summary;
        let largest = |encoding| if encoding == Encoding::Nibble { largest_nibble } else { histogram.len() as u32 - 1 };
        let (encoding, narrowest) = self.encoding.settle(&self.label, largest)?;
        Ok(self.recipe().header(encoding, narrowest, indexer.entries(), histogram))
    }
}

/// Drops the counts of zero from a histogram's end, and returns the largest cost.
pub fn trim_histogram(histogram: &mut Vec<u64>) -> u32 {
    while histogram.last() == Some(&0) {
        histogram.pop();
    }
    histogram.len() as u32 - 1
}
