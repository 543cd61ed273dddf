//! The block builder for sliding tiles. `docs/architecture.md` explains the method.
//!
//! The [`graph`]'s nodes are sets of occupied cells with a place for the blank. Each owns a block
//! with a bit for each of the tiles' [`orders`] over those cells. The [`search`] moves whole blocks
//! and notes in the [`levels`] when each entry is first reached, and [`emit`] turns those into
//! the table's codes, in its mapping's order.

mod emit;
mod graph;
mod levels;
mod needs;
mod orders;
mod search;

use pdbforge_loader::internal::tiles::{self, GroupLayout, Layout, MAX_TILES, PartitionLayout, Pattern, arrangements};
use pdbforge_loader::internal::TableKind;

use super::{Blueprint, Job, Needs, Output, Recipe, Workshop};
use crate::error::{Result, refuse};
use crate::spec::{self, Wanted};
use crate::units;

pub fn blueprint(origin: &str, spec: &spec::tiles::Spec) -> Result<Blueprint> {
    let (mut jobs, mut partitions) = (Vec::<Box<dyn Job>>::new(), Vec::new());
    for partition in &spec.partitions {
        let mut groups = Vec::new();
        for tiles in &partition.groups {
            let label = units::members("tile", tiles);
            let entries = arrangements(spec.puzzle.grid().cells(), tiles.len());
            if tiles.len() > MAX_TILES || entries > 1 << 52 {
                refuse!("{origin}: the table of {label} is too large: it needs at least {} of memory and disk", units::bytes(entries / 2));
            }
            let (pattern, symmetry) = Pattern::serving(&spec.puzzle, tiles, spec.mapping, spec.blank, spec.cost);
            jobs.push(Box::new(PatternJob { label, pattern, encoding: spec.encoding.clone() }));
            groups.push(GroupLayout { tiles: tiles.clone(), symmetry });
        }
        partitions.push(PartitionLayout { groups, reflect: partition.reflect });
    }
    Ok(Blueprint { kind: tiles::KIND, body: Layout { puzzle: spec.puzzle.clone(), partitions }.to_text(), jobs })
}

struct PatternJob {
    label: String,
    pattern: Pattern,
    encoding: Wanted,
}

impl Job for PatternJob {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: TableKind::Tiles, description: self.pattern.to_bytes(), encoding: self.encoding.encoding }
    }

    fn needs(&self) -> Needs {
        needs::of(&self.pattern, self.encoding.encoding)
    }

    fn run(&self, workshop: &Workshop<'_>, output: &mut Output<'_>) -> Result<()> {
        let Some(nodes) = graph::Nodes::new(&self.pattern) else {
            refuse!("the table of {} is too large: its search has over 2^32 nodes", self.label);
        };
        let levels = search::run(&nodes, workshop)?;
        emit::write(&nodes, &levels, |largest| self.encoding.settle(&self.label, largest), workshop, output)
    }
}
