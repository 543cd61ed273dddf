//! Builds a database with no store.

use pdbforge_core::format::{Header, hash};
use pdbforge_core::memory::Memory;
use pdbforge_core::threads::Threads;
use pdbforge_core::{Database, Table};

use super::compute::JobRunner;
use super::tables::{NeededTable, needed_tables};
use crate::error::Result;
use crate::jobs::{Job, Needs};
use crate::spec::Spec;

pub fn build(spec: &Spec, runner: &JobRunner<'_>) -> Result<Database> {
    let needed = needed_tables(&[spec]);
    check_memory(&needed, runner)?;
    let mut tables = Vec::new();
    for NeededTable { job, .. } in needed {
        tables.push((job.recipe(), table(spec.name(), job, runner)?));
    }

    let mut of_jobs = Vec::new();
    for job in &spec.recipe.jobs {
        let (_, table) = tables.iter().find(|(recipe, _)| *recipe == job.recipe()).expect("every recipe has been made");
        of_jobs.push(table.clone());
    }
    spec.database(&of_jobs)
}

/// One table of the database `name`.
pub fn table(name: &str, job: &dyn Job, runner: &JobRunner<'_>) -> Result<Table> {
    let mut bytes = TableBytes::default();
    runner.run(name, job, &mut |next| bytes.append(next))?;
    runner.budget.clear_scratch(job);
    bytes.finish()
}

/// Each table must fit beside its builder, and beside the tables before it.
fn check_memory(needed: &[NeededTable<'_>], runner: &JobRunner<'_>) -> Result<()> {
    let mut held = 0_u64;
    for table in needed {
        let estimate = runner.budget.needs(table.job);
        let wanted = estimate.memory.saturating_add(estimate.bytes);
        runner.budget.measure_if_short(table.job, wanted, runner.budget.memory.saturating_sub(held))?;
        let needs = runner.budget.needs(table.job);
        held = held.saturating_add(needs.bytes);
        let all = Needs { memory: needs.memory.saturating_add(held), ..needs };
        if let Some(warning) = runner.budget.check(table.job, all, &table.title(needs.entries))? {
            runner.watcher.note(&warning);
        }
    }
    Ok(())
}

/// A table as its bytes arrive. The first of them are its whole header, which gives its length.
#[derive(Default)]
struct TableBytes {
    memory: Option<Memory>,
    filled: usize,
}

impl TableBytes {
    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        let memory = match &mut self.memory {
            Some(memory) => memory,
            empty => empty.insert(Memory::zeroed(Header::parse(bytes)?.table_bytes())?),
        };
        memory[self.filled..][..bytes.len()].copy_from_slice(bytes);
        self.filled += bytes.len();
        Ok(())
    }

    fn finish(self) -> Result<Table> {
        let memory = self.memory.expect("a job writes at least a header");
        let id = hash::of(&memory, &RayonThreads);
        Ok(Table::unchecked(memory, id)?)
    }
}

/// Lends the core the threads that the build runs on.
struct RayonThreads;

impl Threads for RayonThreads {
    fn run(&self, _most: usize, work: &(dyn Fn() + Sync)) {
        rayon::broadcast(|_| work());
    }
}
