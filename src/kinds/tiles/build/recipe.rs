//! Turns a spec into a database's layout, with a job for each of its tables.

use pdbforge_core::tiles::{
    ConflictSet, GroupLayout, Layout, MAX_TILES, Method, PartitionLayout, Pattern, Puzzle, arrangements,
};
use pdbforge_core::units;

use super::conflicts::ConflictJob;
use super::pattern_job::PatternJob;
use super::table::WantedTable;
use crate::error::{Result, fail};
use crate::jobs::{DatabaseRecipe, Job};
use crate::kinds::tiles::spec;
use crate::wording;

/// No table is planned for more placings of its tiles.
const MOST_PLACINGS: u128 = 1 << 52;

/// The database that a spec asks for. Messages call the spec `origin`.
pub fn recipe(origin: &str, spec: &spec::Spec) -> Result<DatabaseRecipe> {
    let puzzle = spec.puzzle.clone();
    let mut jobs: Vec<Box<dyn Job>> = Vec::new();
    let method = match spec.method {
        spec::Method::Static(ref partitions) => plan_partitions(origin, &puzzle, partitions, &mut jobs)?,
        spec::Method::Dynamic { group, combine, keeps_blank } => {
            for size in 2..=group {
                let set = ConflictSet { puzzle: puzzle.clone(), size, keeps_blank };
                jobs.push(Box::new(plan_conflicts(origin, set)?));
            }
            Method::Dynamic { combine, keeps_blank }
        }
    };
    Ok(DatabaseRecipe { body: Layout { puzzle, method }.to_text(), jobs })
}

fn plan_conflicts(origin: &str, set: ConflictSet) -> Result<ConflictJob> {
    let job = ConflictJob { set };
    if job.states() > ConflictJob::MOST_STATES {
        let states = units::count(job.states());
        let most = units::count(ConflictJob::MOST_STATES);
        fail!(
            TooLarge,
            "{origin}: the table of {} is too large: it needs a search of {states} states, and the limit is {most}",
            job.label()
        );
    }
    Ok(job)
}

fn plan_partitions(origin: &str, puzzle: &Puzzle, spec: &spec::Static, jobs: &mut Vec<Box<dyn Job>>) -> Result<Method> {
    let mut partitions = Vec::new();
    for partition in &spec.partitions {
        let mut groups = Vec::new();
        for tiles in &partition.groups {
            let label = wording::members("tile", tiles);
            let placings = arrangements(puzzle.grid().cells(), tiles.len());
            if tiles.len() > MAX_TILES || placings > MOST_PLACINGS {
                let least = units::bytes(placings / 2);
                fail!(
                    TooLarge,
                    "{origin}: the table of {label} is too large: it needs at least {least} of memory and disk"
                );
            }
            let (pattern, symmetry) = Pattern::serving(puzzle, tiles, spec.mapping, spec.blank, spec.cost);
            let table = WantedTable { label, pattern, encoding: spec.encoding.clone() };
            jobs.push(Box::new(PatternJob { table }));
            groups.push(GroupLayout { tiles: tiles.clone(), symmetry });
        }
        partitions.push(PartitionLayout { groups, reflect: partition.reflect });
    }
    Ok(Method::Static(partitions))
}
