//! The builder for permutation puzzles. `docs/architecture.md` explains the method.

mod rows;
mod search;

use pdbforge_core::format::Encoding;
use pdbforge_core::permutation::{Indexer, MAX_KEPT, Pattern};

use super::label;
use super::spec;
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::{DatabaseRecipe, Job, JobContext, Needs, Output, Recipe, payload};
use pdbforge_core::units;
use rows::Rows;

pub fn recipe(origin: &str, spec: &spec::Spec) -> Result<DatabaseRecipe> {
    let (puzzle, mut jobs) = (&spec.layout.puzzle, Vec::<Box<dyn Job>>::new());
    for group in spec.layout.partitions.iter().flatten() {
        let (label, pattern) = (label::pieces(puzzle, group), Pattern::new(puzzle, group)?);
        match Indexer::new(&pattern) {
            Ok(indexer) => jobs.push(Box::new(PiecesJob { label, pattern, indexer, encoding: spec.encoding.clone() })),
            Err(_) if group.len() > MAX_KEPT => {
                fail!(TooLarge, "{origin}: a group has at most {MAX_KEPT} pieces, and one has {}", group.len())
            }
            Err(entries) => fail!(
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

impl Job for PiecesJob {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: Pattern::TABLE, description: self.pattern.to_bytes(), encoding: self.encoding.encoding }
    }

    fn needs(&self) -> Needs {
        let (entries, words) = (self.indexer.entries(), Rows::new(&self.indexer).words() as u64);
        // The largest cost is not known before the search. It is a little more than if no two paths met.
        let depth = (entries as f64).ln() / (0.7 * self.pattern.moves.len() as f64).max(1.1).ln();
        let encoding = self.encoding.encoding.unwrap_or(if depth < 10.0 { Encoding::Nibble } else { Encoding::Byte });
        let memory =
            64 * words + (24 * words).max(payload::memory(self.indexer.row_length().into(), entries, encoding));
        Needs { entries, memory, bytes: encoding.bytes(entries) + 4104, ..Needs::default() }
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let rows = Rows::new(&self.indexer);
        let levels = search::run(&self.pattern, &rows, context)?;
        let (encoding, narrowest) = self.encoding.settle(&self.label, |_| levels.histogram.len() as u32 - 1)?;
        let header = self.recipe().header(encoding, narrowest, self.indexer.entries(), levels.histogram.clone());
        payload::write(&header, &levels, context, output)
    }
}
