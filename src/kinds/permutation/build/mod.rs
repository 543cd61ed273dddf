//! The builder for permutation puzzles. `docs/architecture.md` explains the method.

mod marks;
mod rows;
mod search;
mod sweep;

use pdbforge_core::format::Encoding;
use pdbforge_core::permutation::{Indexer, MAX_KEPT, Pattern, TooLarge};
use pdbforge_core::units;

use super::{label, spec};
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::{DatabaseRecipe, Job, JobContext, Needs, Output, Recipe, payload};
use rows::Rows;

/// For each word of rows: a byte for each bit's mark, and the search's three sets of bits.
const MARK_BYTES_PER_WORD: u64 = 64;
const SEARCH_BYTES_PER_WORD: u64 = 3 * 8;
/// A page for a table's header, and its tail.
const HEADER_AND_TAIL: u64 = 4096 + 8;

/// The manifest's body for a spec, and a job for each group.
pub fn recipe(origin: &str, spec: &spec::Spec) -> Result<DatabaseRecipe> {
    let puzzle = &spec.layout.puzzle;
    let mut jobs: Vec<Box<dyn Job>> = Vec::new();
    for group in spec.layout.partitions.iter().flatten() {
        let label = label::pieces(puzzle, group);
        let pattern = Pattern::new(puzzle, group)?;
        match Indexer::new(&pattern) {
            Ok(indexer) => jobs.push(Box::new(PiecesJob { label, pattern, indexer, encoding: spec.encoding.clone() })),
            Err(_) if group.len() > MAX_KEPT => {
                fail!(TooLarge, "{origin}: a group has at most {MAX_KEPT} pieces, and one has {}", group.len())
            }
            Err(TooLarge { entries }) => fail!(
                TooLarge,
                "{origin}: the table of {label} is too large: it needs at least {}, and has over 2^32 rows",
                units::bytes((entries / 2.0) as u128)
            ),
        }
    }
    Ok(DatabaseRecipe { body: spec.layout.to_text(), jobs })
}

struct PiecesJob {
    label: String,
    pattern: Pattern,
    indexer: Indexer,
    encoding: WantedEncoding,
}

impl PiecesJob {
    /// What `auto` will probably give. The largest cost is not known before the search, but it is a
    /// little more than if no two paths met.
    fn likely_encoding(&self) -> Encoding {
        let branching = (0.7 * self.pattern.moves().len() as f64).max(1.1);
        let depth = (self.indexer.entries() as f64).ln() / branching.ln();
        if depth < 10.0 { Encoding::Nibble } else { Encoding::Byte }
    }
}

impl Job for PiecesJob {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: Pattern::TABLE, description: self.pattern.to_bytes(), encoding: self.encoding.encoding }
    }

    fn needs(&self) -> Needs {
        let entries = self.indexer.entries();
        let words = Rows::new(&self.indexer).words() as u64;
        let encoding = self.encoding.encoding.unwrap_or(self.likely_encoding());
        let searching = SEARCH_BYTES_PER_WORD * words;
        let writing = payload::memory(self.indexer.row_length().into(), entries, encoding);
        let memory = MARK_BYTES_PER_WORD * words + searching.max(writing);
        Needs { entries, memory, bytes: encoding.bytes(entries) + HEADER_AND_TAIL, ..Needs::default() }
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let rows = Rows::new(&self.indexer);
        let marks = search::run(&self.pattern, &rows, context)?;
        let (encoding, narrowest) = self.encoding.settle(&self.label, |_| marks.histogram.len() as u32 - 1)?;
        let header = self.recipe().header(encoding, narrowest, self.indexer.entries(), marks.histogram.clone());
        payload::write(&header, &marks, context, output)
    }
}
