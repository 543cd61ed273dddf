//! What a build would need, found without building or writing anything.

use pdbforge_store::Store;

use super::budget::Budget;
use super::reusable::Reusable;
use super::room::check_room;
use super::tables::needed_tables;
use crate::error::{Error, Result};
use crate::spec::Spec;

/// What it would take to build some specs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// One for each spec, in order.
    pub databases: Vec<DatabasePlan>,
    /// Why the build would be refused, if it would.
    pub refusal: Option<Error>,
    /// What may not fit, though the build would be tried.
    pub warnings: Vec<String>,
}

/// What it would take to build one spec.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DatabasePlan {
    /// The database's name.
    pub name: String,
    /// The entries of all its groups. Those of a partial table, or of a very large one of regions, are estimates. So
    /// are those of a coloured table whose index would take long to make.
    pub entries: u64,
    /// The memory at the build's peak.
    pub memory_bytes: u64,
    /// The length of its distinct tables, unpacked.
    pub disk_bytes: u64,
    /// The scratch files at their peak.
    pub scratch_bytes: u64,
    /// How many distinct tables it has.
    pub tables: usize,
    /// How many of those would be computed.
    pub missing: usize,
}

pub fn plan(store: &Store, budget: &Budget<'_>, force: bool, specs: &[&Spec]) -> Result<Plan> {
    let mut reusable = Reusable::new(store, force)?;
    let tables = needed_tables(specs);
    // Checking the room may make some figures exact, so it comes first.
    let room = check_room(store, budget, &mut reusable, &tables);
    let mut databases = Vec::new();
    for spec in specs {
        databases.push(plan_database(spec, budget, &mut reusable)?);
    }
    let mut warnings = match room {
        Ok(warnings) => warnings,
        Err(refusal) => return Ok(Plan { databases, refusal: Some(refusal), warnings: Vec::new() }),
    };
    for table in tables {
        if reusable.find(table.spec.name(), &table.job.recipe())?.is_none()
            && let Some(doubt) = table.job.doubt()
        {
            warnings.push(format!("{} may be refused: {doubt}", table.title(table.job.needs().entries)));
        }
    }
    Ok(Plan { databases, refusal: None, warnings })
}

fn plan_database(spec: &Spec, budget: &Budget<'_>, reusable: &mut Reusable<'_>) -> Result<DatabasePlan> {
    let mut plan = DatabasePlan { name: spec.name().to_owned(), ..DatabasePlan::default() };
    for job in spec.recipe.distinct_jobs() {
        let needs = budget.needs(job);
        let recipe = job.recipe();
        let groups = spec.recipe.jobs.iter().filter(|other| other.recipe() == recipe).count();
        plan.entries = plan.entries.saturating_add(needs.entries.saturating_mul(groups as u64));
        plan.memory_bytes = plan.memory_bytes.max(needs.memory);
        plan.disk_bytes = plan.disk_bytes.saturating_add(needs.bytes);
        plan.scratch_bytes = plan.scratch_bytes.max(needs.scratch.unwrap_or(0));
        plan.tables += 1;
        if reusable.find(spec.name(), &recipe)?.is_none() {
            plan.missing += 1;
        }
    }
    Ok(plan)
}
