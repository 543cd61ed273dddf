//! The block builder for sliding tiles. `docs/architecture.md` explains the method.
//!
//! The [`graph`]'s nodes are sets of occupied cells with a place for the blank. Each owns a block
//! with a bit for each of the tiles' [`orders`] over those cells. The [`search`] moves whole blocks
//! and notes in the [`levels`] when each entry is first reached, which gives the table's
//! [`codes`]. Last, they are [reordered](reorder) into its mapping.

mod codes;
mod conflicts;
mod graph;
mod levels;
mod needs;
mod orders;
mod reorder;
mod search;

use pdbforge_loader::internal::tiles::{
    self, Blank, ConflictSet, Cost, GroupLayout, Indexer, Layout, MAX_TILES, Method, PartitionLayout, Pattern,
    arrangements,
};
use pdbforge_loader::internal::{Encoding, TableKind};
use pdbforge_loader::tiles::Puzzle;

use super::{Blueprint, Job, Needs, Output, Recipe, Workshop, payload};
use crate::error::{Result, refuse};
use crate::spec::{self, Wanted};
use crate::units;
use codes::Codes;
use conflicts::ConflictJob;
use reorder::Reordered;

pub fn blueprint(origin: &str, spec: &spec::tiles::Spec) -> Result<Blueprint> {
    let (puzzle, mut jobs) = (spec.puzzle.clone(), Vec::<Box<dyn Job>>::new());
    let method = match spec.method {
        spec::tiles::Method::Static(ref partitions) => plan_partitions(origin, &puzzle, partitions, &mut jobs)?,
        spec::tiles::Method::Dynamic { group, combine, keeps_blank } => {
            for job in (2..=group).map(|size| ConflictJob(ConflictSet { puzzle: puzzle.clone(), size, keeps_blank })) {
                if job.states() > ConflictJob::MOST_STATES {
                    let (states, most) = (units::count(job.states()), units::count(ConflictJob::MOST_STATES));
                    refuse!(
                        "{origin}: the table of {} is too large: it needs a search of {states} states, and the limit is {most}",
                        job.label()
                    );
                }
                jobs.push(Box::new(job));
            }
            Method::Dynamic { combine, keeps_blank }
        }
    };
    Ok(Blueprint { kind: tiles::KIND, body: Layout { puzzle, method }.to_text(), jobs })
}

fn plan_partitions(
    origin: &str,
    puzzle: &Puzzle,
    spec: &spec::tiles::Static,
    jobs: &mut Vec<Box<dyn Job>>,
) -> Result<Method> {
    let mut partitions = Vec::new();
    for partition in &spec.partitions {
        let mut groups = Vec::new();
        for tiles in &partition.groups {
            let label = units::members("tile", tiles);
            let entries = arrangements(puzzle.grid().cells(), tiles.len());
            if tiles.len() > MAX_TILES || entries > 1 << 52 {
                refuse!(
                    "{origin}: the table of {label} is too large: it needs at least {} of memory and disk",
                    units::bytes(entries / 2)
                );
            }
            let (pattern, symmetry) = Pattern::serving(puzzle, tiles, spec.mapping, spec.blank, spec.cost);
            jobs.push(Box::new(PatternJob { label, pattern, encoding: spec.encoding.clone() }));
            groups.push(GroupLayout { tiles: tiles.clone(), symmetry });
        }
        partitions.push(PartitionLayout { groups, reflect: partition.reflect });
    }
    Ok(Method::Static(partitions))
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
        let (pattern, largest) = (&self.pattern, levels.histogram.len() as u32 - 1);
        let nibble = if pattern.cost == Cost::Pattern { codes::largest_excess(&nodes, &levels) } else { largest };
        let (encoding, narrowest) = self
            .encoding
            .settle(&self.label, |encoding| if encoding == Encoding::Nibble { nibble } else { largest })?;
        let Some(indexer) = Indexer::new(pattern, || nodes.regions.clone()) else {
            refuse!("the table of {} is too large: it has over 2^56 entries", self.label);
        };
        let header = self.recipe().header(encoding, narrowest, indexer.entries(), levels.histogram.clone());
        if pattern.blank == Blank::Region {
            let codes = Codes::new(&nodes, &levels, encoding, pattern.tiles().min(codes::RUN_TILES));
            return payload::write(&header, &codes, workshop, output);
        }
        payload::write(&header, &Reordered::new(&nodes, levels, encoding, &indexer, workshop.kernel)?, workshop, output)
    }
}
