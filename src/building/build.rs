//! One build into a store: the tables that it lacks, then each manifest, and each name last.

use std::time::{Duration, Instant};

use pdbforge_core::Id;
use pdbforge_store::writing::{Packer, Packing, StagedTable, WorkLock};
use pdbforge_store::{Resolver, Store};

use super::budget::SMALL_TABLE_BYTES;
use super::compute::JobRunner;
use super::reusable::Reusable;
use super::room::check_room;
use super::tables::NeededTable;
use crate::error::{Result, fail};
use crate::jobs::Job;
use crate::spec::Spec;

/// A database that a store now holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// Its name.
    pub name: String,
    /// Its id.
    pub id: Id,
    /// How many of its tables were computed.
    pub computed: usize,
    /// How many were fetched, and are used unproved because its lock file pins them.
    pub fetched: usize,
    /// The length of its distinct tables' files.
    pub stored_bytes: u64,
    /// How long it took.
    pub elapsed: Duration,
}

/// A shard's share of a database's tables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuiltShard {
    /// The database's name.
    pub name: String,
    /// How many tables were computed.
    pub computed: usize,
    /// How long it took.
    pub elapsed: Duration,
}

pub struct Build<'a> {
    store: &'a Store,
    runner: JobRunner<'a>,
    reusable: Reusable<'a>,
}

impl<'a> Build<'a> {
    /// Starts a build of these tables, unless they cannot fit. With `force` it reuses none of the store's.
    pub fn start(store: &'a Store, runner: JobRunner<'a>, force: bool, tables: &[NeededTable<'_>]) -> Result<Self> {
        let mut reusable = Reusable::new(store, force)?.pinning();
        for warning in check_room(store, &runner.budget, &mut reusable, tables)? {
            runner.watcher.note(&warning);
        }
        Ok(Self { store, runner, reusable })
    }

    /// Makes the store hold a spec's database. If `locked`, it must be the one that its lock file pins.
    pub fn database(&mut self, spec: &Spec, locked: bool) -> Result<Built> {
        let start = Instant::now();
        let name = spec.name();
        let pinned = if locked { Some(self.pinned(name)?) } else { None };
        let computed = self.tables(name, &spec.recipe.distinct_jobs())?;

        let mut tables = Vec::new();
        for job in &spec.recipe.jobs {
            tables.push(self.find(name, &**job)?.expect("every recipe has been made"));
        }
        let manifest = spec.manifest(tables);
        let id = manifest.id();
        if let Some(pinned) = pinned
            && pinned != id
        {
            let lock = self.store.lock_path(name);
            let remedy = "build without --locked to accept the change";
            fail!(Locked, "{} builds {id:.16}, but {} pins {pinned:.16}; {remedy}", spec.origin, lock.display());
        }

        let mut fetched = 0;
        for table in manifest.distinct_tables() {
            if !self.store.vouches_for(table) {
                fetched += 1;
            }
            if self.store.mend_unpacked(table)? {
                self.runner.watcher.note(&format!("removed the damaged unpacked copy of table {table:.12}"));
            }
        }
        self.reusable.pin(id)?;
        // A store that is complete and read-only still serves.
        if !spec.text().is_empty()
            && let Err(cause) = self.store.put_spec(name, id, spec.text().as_bytes())
        {
            self.runner.watcher.note(&format!("{name}: its spec, with any stages, could not be kept: {cause}"));
        }
        self.store.put_database(&manifest, None)?;
        if !locked {
            self.store.set_name(name, id)?;
        }
        let stored_bytes = self.store.stored_bytes(id).unwrap_or(0);
        Ok(Built { name: name.to_owned(), id, computed, fetched, stored_bytes, elapsed: start.elapsed() })
    }

    /// Makes the store hold some tables of the database `name`, and no manifest.
    pub fn share(&mut self, name: &str, jobs: &[&dyn Job]) -> Result<BuiltShard> {
        let start = Instant::now();
        let computed = self.tables(name, jobs)?;
        Ok(BuiltShard { name: name.to_owned(), computed, elapsed: start.elapsed() })
    }

    /// Returns how many were computed.
    fn tables(&mut self, name: &str, jobs: &[&dyn Job]) -> Result<usize> {
        let mut held_back = Vec::new();
        let mut computed = 0;
        for (number, &job) in jobs.iter().enumerate() {
            let mut work_lock = None;
            if self.find(name, job)?.is_none() {
                work_lock = Some(self.wait_for_turn(name, job)?);
            }
            if self.find(name, job)?.is_none() {
                held_back.push((self.compute(name, job)?, job));
                computed += 1;
            } else {
                // A build may have been killed between keeping this table and removing its checkpoints.
                self.runner.budget.clear_scratch(job);
            }
            // If a later table may yet prove the spec bad, the store must stay as it was.
            let is_last = number + 1 == jobs.len();
            if is_last || !job.recipe().may_overflow() {
                for (table, job) in held_back.drain(..) {
                    self.keep(table, job)?;
                }
            }
            drop(work_lock);
        }
        for &job in jobs {
            self.report_rivals(name, job)?;
        }
        Ok(computed)
    }

    fn find(&mut self, name: &str, job: &dyn Job) -> Result<Option<Id>> {
        self.reusable.find(name, &job.recipe())
    }

    /// Waits while another process builds the same table, and then takes in what that has added.
    fn wait_for_turn(&mut self, name: &str, job: &dyn Job) -> Result<WorkLock> {
        let waiting = format!("{name}: waiting for another process to build the table of {}", job.label());
        let work_lock = WorkLock::take(self.store, &job.recipe().key(), || self.runner.watcher.note(&waiting));
        self.reusable.look_again()?;
        Ok(work_lock)
    }

    fn compute(&mut self, name: &str, job: &dyn Job) -> Result<StagedTable> {
        self.reusable.show_life()?;
        let packing = if job.needs().bytes < SMALL_TABLE_BYTES { Packing::Usual } else { job.packing() };
        let mut packer = Packer::new(self.store, packing)?;
        self.runner.run(name, job, &mut |bytes| Ok(packer.write(bytes)?))?;
        let table = packer.finish()?;
        self.reusable.add_computed(table.id(), table.header().clone())?;
        Ok(table)
    }

    /// Gives a computed table its name. Any other table of its recipe is wrong, and is trusted no more.
    fn keep(&mut self, table: StagedTable, job: &dyn Job) -> Result<()> {
        for rival in self.reusable.rivals(&job.recipe(), table.id())? {
            self.store.mark_unproved(rival)?;
        }
        table.keep(self.store)?;
        self.runner.budget.clear_scratch(job);
        Ok(())
    }

    fn report_rivals(&mut self, name: &str, job: &dyn Job) -> Result<()> {
        let Some(used) = self.find(name, job)? else { return Ok(()) };
        for rival in self.reusable.rivals(&job.recipe(), used)? {
            let standing = if self.store.vouches_for(used) { "was computed or proved here" } else { "is pinned" };
            self.runner.watcher.warn(&format!(
                "{name}: the store has two different tables of {}, so one is wrong: {used:.12}, which {standing} \
                 and is used, and {rival:.12}; `pdbforge verify --deep` finds the databases that have a wrong one",
                job.label()
            ));
        }
        Ok(())
    }

    fn pinned(&self, name: &str) -> Result<Id> {
        match self.store.lock(name)? {
            Some(lock) => Ok(lock.current()),
            None => fail!(Locked, "{} is not there, and --locked needs it", self.store.lock_path(name).display()),
        }
    }
}
