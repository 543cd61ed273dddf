//! The block builder for sliding tiles. `docs/architecture.md` explains the method.
//!
//! The [`graph`]'s nodes are sets of occupied cells with a place for the blank. Each owns a block
//! with a bit for each of the tiles' [`orders`] over those cells. The [`search`] moves whole blocks
//! and notes in the [`levels`] when each entry is first reached, which gives the table's
//! [`codes`]. Last, they are [reordered](reorder) into its mapping. All that happens [`in_memory`], or is
//! [`spilled`].

mod codes;
mod conflicts;
mod graph;
mod halo;
mod in_memory;
mod levels;
mod needs;
mod orders;
mod reorder;
mod search;
mod spilled;
mod sweep;

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::tiles::Puzzle;
use pdbforge_core::tiles::{
    ConflictSet, GroupLayout, Indexer, Layout, MAX_TILES, Method, PartitionLayout, Pattern, arrangements,
};

use super::spec;
use crate::document::WantedEncoding;
use crate::error::{Result, fail};
use crate::jobs::{DatabaseRecipe, Job, JobContext, Needs, Output, Recipe};
use crate::wording;
use conflicts::ConflictJob;
use needs::Sizes;
use pdbforge_core::units;

pub fn recipe(origin: &str, spec: &spec::Spec) -> Result<DatabaseRecipe> {
    let (puzzle, mut jobs) = (spec.puzzle.clone(), Vec::<Box<dyn Job>>::new());
    let method = match spec.method {
        spec::Method::Static(ref partitions) => plan_partitions(origin, &puzzle, partitions, &mut jobs)?,
        spec::Method::Dynamic { group, combine, keeps_blank } => {
            for job in (2..=group).map(|size| ConflictJob(ConflictSet { puzzle: puzzle.clone(), size, keeps_blank })) {
                if job.states() > ConflictJob::MOST_STATES {
                    let (states, most) = (units::count(job.states()), units::count(ConflictJob::MOST_STATES));
                    fail!(
                        TooLarge,
                        "{origin}: the table of {} is too large: it needs a search of {states} states, and the limit is {most}",
                        job.label()
                    );
                }
                jobs.push(Box::new(job));
            }
            Method::Dynamic { combine, keeps_blank }
        }
    };
    Ok(DatabaseRecipe { body: Layout { puzzle, method }.to_text(), jobs })
}

fn plan_partitions(origin: &str, puzzle: &Puzzle, spec: &spec::Static, jobs: &mut Vec<Box<dyn Job>>) -> Result<Method> {
    let mut partitions = Vec::new();
    for partition in &spec.partitions {
        let mut groups = Vec::new();
        for tiles in &partition.groups {
            let label = wording::members("tile", tiles);
            let entries = arrangements(puzzle.grid().cells(), tiles.len());
            if tiles.len() > MAX_TILES || entries > 1 << 52 {
                fail!(
                    TooLarge,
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
    encoding: WantedEncoding,
}

impl Job for PatternJob {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: Pattern::TABLE, description: self.pattern.to_bytes(), encoding: self.encoding.encoding }
    }

    fn needs(&self) -> Needs {
        Sizes::new(&self.pattern, self.encoding.encoding).in_memory()
    }

    fn spilled_needs(&self, ranks: usize) -> Option<Needs> {
        (self.pattern.tiles() >= spilled::FEWEST_TILES)
            .then(|| Sizes::new(&self.pattern, self.encoding.encoding).spilled(ranks))
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let Some(nodes) = graph::Nodes::new(&self.pattern) else {
            fail!(TooLarge, "the table of {} is too large: its search has over 2^32 nodes", self.label);
        };
        match context.spill {
            Some(spill) => spilled::build(self, &nodes, spill, context, output),
            None => in_memory::build(self, &nodes, context, output),
        }
    }
}

impl PatternJob {
    fn indexer(&self, nodes: &graph::Nodes) -> Result<Indexer> {
        match Indexer::new(&self.pattern, || nodes.regions.clone()) {
            Some(indexer) => Ok(indexer),
            None => fail!(TooLarge, "the table of {} is too large: it has over 2^56 entries", self.label),
        }
    }

    /// `nibble` is the largest code that a nibble would have to hold.
    fn header(&self, indexer: &Indexer, histogram: Vec<u64>, nibble: u32) -> Result<Header> {
        let largest = |encoding| if encoding == Encoding::Nibble { nibble } else { histogram.len() as u32 - 1 };
        let (encoding, narrowest) = self.encoding.settle(&self.label, largest)?;
        Ok(self.recipe().header(encoding, narrowest, indexer.entries(), histogram))
    }
}
