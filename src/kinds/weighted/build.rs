//! The job that makes one group's table, for any problem with costs.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pdbforge_core::format::{Encoding, TableKind};
use pdbforge_core::units;
use pdbforge_core::weighted::Layout;
use pdbforge_rules::{Diagram, Moves, System};

use super::{describe, write};
use crate::dijkstra::{Formula, Index, Listing, Search, Survey};
use crate::document::WantedEncoding;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::jobs::pace::{Curve, Pace};
use crate::jobs::{DatabaseRecipe, Job, JobContext, Needs, Output, Recipe, payload};
use crate::machine::free_memory;

/// What a slot of a diagram takes: while it is made, and in a table.
const MEMORY_PER_SLOT: u64 = 32;
const BYTES_PER_SLOT: u64 = 5;

/// The manifest's body and the jobs for a layout.
pub fn recipe(origin: &str, layout: &Layout, encoding: &WantedEncoding) -> Result<DatabaseRecipe> {
    let mut jobs: Vec<Box<dyn Job>> = Vec::new();
    for ((partition, group), subject) in layout.groups().into_iter().zip(layout.subjects()) {
        let pattern = partition.pattern(layout.system(), group);
        let label = describe::label(layout, partition, group);
        let too_large =
            |cause| Error::new(ErrorKind::TooLarge, format!("{origin}: the table of {label} is too large: {cause}"));
        let advice = "keep the variables that it copies into, or merge values instead";
        Moves::backward(&pattern).check_outcomes(&pattern).map_err(|cause| too_large(format!("{cause}; {advice}")))?;

        let formula = Formula::new(&pattern);
        let knowledge = if Survey::is_needless(&formula) {
            Index::check_formula(&formula).map_err(|cause| too_large(cause.to_string()))?;
            Knowledge::Dense
        } else {
            Knowledge::Over(0)
        };
        let size = Size { states: formula.count(), slots: formula.slots() };
        let knowledge = Mutex::new(knowledge);
        jobs.push(Box::new(WeightedJob { label, subject, size, knowledge, pattern, encoding: encoding.clone() }));
    }
    let body = layout.to_text();
    if body.len() as u64 > pdbforge_core::format::Manifest::MAX_BYTES - (1 << 16) {
        fail!(
            TooLarge,
            "{origin}: its rules and groups take {}, and a manifest holds 8 MiB",
            units::bytes(body.len() as u64)
        );
    }
    Ok(DatabaseRecipe { body, jobs })
}

struct WeightedJob {
    label: String,
    /// The hash with which the table's description starts.
    subject: [u8; 32],
    /// The abstract system, with the group's share of each cost.
    pattern: System,
    /// That of its formula.
    size: Size,
    knowledge: Mutex<Knowledge>,
    encoding: WantedEncoding,
}

#[derive(Clone, Copy)]
struct Size {
    states: f64,
    slots: f64,
}

/// What a [`Survey`] has shown so far.
#[derive(Clone, Copy)]
enum Knowledge {
    Dense,
    Listed(u64),
    Over(usize),
}

impl WeightedJob {
    fn knowledge(&self) -> MutexGuard<'_, Knowledge> {
        self.knowledge.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn has_possible_formula(&self) -> bool {
        self.size.states <= Diagram::MOST_STATES as f64
    }

    fn needs_of(&self, entries: u64, slots: u64) -> Needs {
        let width = Search::likely_width(&self.pattern);
        let encoding = self.encoding.encoding.unwrap_or(Encoding::Nibble);
        let bytes = encoding.bytes(entries).max(entries * width as u64);
        let writing = payload::memory(1, entries, Encoding::Word);
        Needs {
            entries,
            memory: (Search::memory(entries, width) + writing).saturating_add(slots.saturating_mul(MEMORY_PER_SLOT)),
            bytes: (bytes + payload::OVERHEAD_BYTES).saturating_add(slots.saturating_mul(BYTES_PER_SLOT)),
            ..Needs::default()
        }
    }

    /// A listed state adds about one edge to the diagram, and the writer's nodes fit in half of what the listing took.
    fn needs_of_listing(&self, states: u64) -> Needs {
        let needs = self.needs_of(states, states);
        Needs { memory: needs.memory + Listing::memory(&self.pattern, states), ..needs }
    }

    fn build(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let index = Index::new(&self.pattern, context.memory, &|| context.go_on())?;
        let entries = index.diagram.count();
        let writing = payload::memory(1, entries, Encoding::Word);
        let mut search =
            Search::new(&self.pattern, &index.diagram, context.memory.saturating_sub(index.memory() + writing))?;
        let mut pace = Pace::start(context.progress, entries, Curve::GENTLE);
        while let Some(floor) = search.floor() {
            pace.add(search.advance(floor, context)?);
        }
        let table = write::Contents { label: &self.label, cells: &search.into_cells(), index: &index.bytes };
        table.write(self.recipe(), &self.encoding, context, output)
    }

    fn named(&self, error: Error) -> Error {
        if error.kind() != ErrorKind::TooLarge {
            return error;
        }
        Error::new(ErrorKind::TooLarge, format!("the table of {} is too large: {error}", self.label))
    }
}

impl Job for WeightedJob {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: TableKind::WEIGHTED, description: self.subject.to_vec(), encoding: self.encoding.encoding }
    }

    fn needs(&self) -> Needs {
        match *self.knowledge() {
            Knowledge::Listed(states) => self.needs_of_listing(states),
            _ if self.has_possible_formula() => self.needs_of(self.size.states as u64, self.size.slots as u64),
            // This has the budget measure it.
            Knowledge::Over(0) | Knowledge::Dense => self.needs_of(Diagram::MOST_STATES, 0),
            Knowledge::Over(states) => self.needs_of_listing(states as u64 + 1),
        }
    }

    fn measure(&self, memory: u64) -> Result<()> {
        let memory = memory.min(free_memory());
        let mut knowledge = self.knowledge();
        if !matches!(*knowledge, Knowledge::Over(states) if states < Listing::capacity(&self.pattern, memory)) {
            return Ok(());
        }
        *knowledge = match Survey::of(&self.pattern, memory, &|| Ok(()))? {
            Survey::Dense => {
                Index::check_formula(&Formula::new(&self.pattern)).map_err(|error| self.named(error))?;
                Knowledge::Dense
            }
            Survey::Sparse(listing) => Knowledge::Listed(listing.states().count() as u64),
            Survey::Over(states) => Knowledge::Over(states),
        };
        Ok(())
    }

    fn doubt(&self) -> Option<String> {
        match *self.knowledge() {
            Knowledge::Over(_) if !self.has_possible_formula() => {
                Some("it has at least so many, and only listing them all can tell whether they fit".to_owned())
            }
            _ => None,
        }
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        self.build(context, output).map_err(|error| self.named(error))
    }
}
