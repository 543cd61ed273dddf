//! The builder for permutation puzzles. `docs/architecture.md` explains the method.

mod rows;
mod search;

use pdbforge_loader::internal::permutation::{self, Indexer, MAX_KEPT, Pattern};
use pdbforge_loader::internal::{Encoding, TableKind};

use super::{Blueprint, Job, Needs, Output, Recipe, Workshop, payload};
use crate::error::{Result, refuse};
use crate::spec::{self, Wanted};
use crate::units;
use rows::Rows;

pub fn blueprint(origin: &str, spec: &spec::permutation::Spec) -> Result<Blueprint> {
    let (puzzle, mut jobs) = (&spec.layout.puzzle, Vec::<Box<dyn Job>>::new());
    for group in spec.layout.partitions.iter().flatten() {
        let (label, pattern) = (units::pieces(puzzle, group), Pattern::new(puzzle, group)?);
        match Indexer::new(&pattern) {
            Ok(indexer) => jobs.push(Box::new(PiecesJob { label, pattern, indexer, encoding: spec.encoding.clone() })),
            Err(_) if group.len() > MAX_KEPT => {
                refuse!("{origin}: a group has at most {MAX_KEPT} pieces, and one has {}", group.len())
            }
            Err(entries) => refuse!(
                "{origin}: the table of {label} is too large: it needs at least {}, and has over 2^32 rows",
                units::bytes((entries / 2.0) as u128)
            ),
        }
    }
    Ok(Blueprint { kind: permutation::KIND, body: spec.layout.to_text(), jobs })
}

struct PiecesJob {
    label: String,
    pattern: Pattern,
    indexer: Indexer,
    encoding: Wanted,
}

impl Job for PiecesJob {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: TableKind::Pieces, description: self.pattern.to_bytes(), encoding: self.encoding.encoding }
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

    fn run(&self, workshop: &Workshop<'_>, output: &mut Output<'_>) -> Result<()> {
        let rows = Rows::new(&self.indexer);
        let levels = search::run(&self.pattern, &rows, workshop)?;
        let (encoding, narrowest) = self.encoding.settle(&self.label, |_| levels.histogram.len() as u32 - 1)?;
        let header = self.recipe().header(encoding, narrowest, self.indexer.entries(), levels.histogram.clone());
        payload::write(&header, &levels, workshop, output)
    }
}
