//! Takes specs to databases in a store, and computes only the tables that the store lacks.

mod means;
mod ranks;
mod shard;
mod stock;

use pdbforge_loader::Id;
use pdbforge_loader::internal::{Catalogue, Manifest, Object, set_name};

use crate::build::{Blueprint, Job, Kernel, Needs, Workshop};
use crate::error::{Error, Result, refuse};
use crate::progress::Progress;
use crate::spec::Spec;
use crate::store::{Packer, StagedTable, Store, Turn, pause};
use crate::{machine, units};
pub use means::Means;
pub use ranks::follow;
pub use shard::Shard;
use stock::Stock;

/// A spec, and what it takes to build it.
pub struct Order {
    pub spec: Spec,
    pub blueprint: Blueprint,
}

impl Order {
    pub fn new(spec: Spec) -> Result<Self> {
        Ok(Self { blueprint: Blueprint::new(&spec)?, spec })
    }
}

/// Each distinct table of some specs, and the first of them to have it.
pub fn jobs(orders: &[Order]) -> Vec<(&Order, &dyn Job)> {
    let mut keys = std::collections::HashSet::new();
    let all = orders.iter().flat_map(|order| order.blueprint.jobs.iter().map(move |job| (order, &**job)));
    all.filter(|(_, job)| keys.insert(job.recipe().key())).collect()
}

/// Who is told how a build goes.
pub trait Watcher {
    /// A table is about to be computed.
    fn table(&self, name: &str, label: &str, needs: Needs) -> Box<dyn Progress + '_>;

    fn note(&self, message: &str);

    /// Something is wrong in the store, though the build can go on.
    fn warn(&self, message: &str);
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Compute tables even if the store has them.
    pub force: bool,
    /// Fail if a database is not the one that its lock file pins.
    pub locked: bool,
}

pub struct Built {
    pub id: Id,
    /// How many tables were computed.
    pub computed: usize,
    /// How many were fetched, and are used unproved because the spec's lock file pins them.
    pub fetched: usize,
}

/// What to say of tables that a build has taken on its lock file's word.
pub fn fetched_note(fetched: usize) -> String {
    format!("{} that the lock file pins, not proved here", units::counted(fetched, "fetched table"))
}

pub struct Forge<'a> {
    store: &'a Store,
    settings: Settings,
    means: &'a Means<'a>,
    watcher: &'a dyn Watcher,
    stock: Stock<'a>,
}

impl<'a> Forge<'a> {
    pub fn new(store: &'a Store, settings: Settings, means: &'a Means<'a>, watcher: &'a dyn Watcher) -> Result<Self> {
        let stock = Stock::new(store, settings.force)?.pinning();
        Ok(Self { store, settings, means, watcher, stock })
    }

    /// A forge that will build nothing, and so writes nothing.
    pub fn looking(
        store: &'a Store,
        settings: Settings,
        means: &'a Means<'a>,
        watcher: &'a dyn Watcher,
    ) -> Result<Self> {
        Ok(Self { store, settings, means, watcher, stock: Stock::new(store, settings.force)? })
    }

    /// The table that a job would make, if the store has one that the database `name` may use.
    pub fn find(&mut self, name: &str, job: &dyn Job) -> Result<Option<Id>> {
        self.stock.find(name, &job.recipe())
    }

    /// Refuses at once if the missing tables do not fit in memory or on the disk.
    pub fn check_room(&mut self, jobs: &[(&Order, &dyn Job)]) -> Result<()> {
        let (mut disk, room) = (0_u64, machine::free_disk(self.store.root()));
        for &(Order { spec, .. }, job) in jobs {
            if self.find(&spec.name, job)?.is_some() {
                continue;
            }
            let needs = self.means.needs(job);
            let table =
                format!("{}: the table of {} ({} entries)", spec.origin, job.label(), units::count(needs.entries));
            self.means.check(job, needs, &table)?.iter().for_each(|warning| self.watcher.note(warning));
            disk = disk.saturating_add(needs.bytes);
            if disk > room {
                let (root, disk, room) = (self.store.root().display(), units::bytes(disk), units::bytes(room));
                refuse!(
                    "{table} is too large: with it the build needs up to {disk} of disk, and {root} has {room} free"
                );
            }
        }
        Ok(())
    }

    /// Makes the store hold some tables of the database `name`, and counts those that were computed.
    pub fn build_tables(&mut self, name: &str, jobs: &[&dyn Job]) -> Result<usize> {
        let mut held_back = Vec::new();
        let mut computed = 0;
        for (number, &job) in (1..).zip(jobs) {
            let mut turn = None;
            if self.find(name, job)?.is_none() {
                let waiting = format!("{name}: waiting for another process to build the table of {}", job.label());
                turn = Some(Turn::take(self.store.root(), &job.recipe().key(), || self.watcher.note(&waiting)));
                self.stock.look_again()?;
            }
            if self.find(name, job)?.is_none() {
                let table = self.compute(name, job)?;
                self.stock.add_computed(table.id, table.header.clone())?;
                computed += 1;
                held_back.push((table, job));
            }
            // If a later table may yet prove the spec bad, the store must stay as it was.
            if !job.recipe().may_overflow() || number == jobs.len() {
                for (table, job) in held_back.drain(..) {
                    self.keep(table, job)?;
                }
            }
            drop(turn);
        }
        for &job in jobs {
            self.report_rivals(name, job)?;
        }
        Ok(computed)
    }

    /// Gives a computed table its name. Any other table of its recipe is wrong, and is trusted no more.
    fn keep(&mut self, table: StagedTable, job: &dyn Job) -> Result<()> {
        let id = table.id;
        for rival in self.stock.rivals(&job.recipe(), id)? {
            self.store.shelf.mark_unproved(rival)?;
        }
        table.keep(self.store)?;
        self.store.shelf.mark_proved(id)?;
        self.means.scratch_of(job).clear();
        Ok(())
    }

    fn report_rivals(&mut self, name: &str, job: &dyn Job) -> Result<()> {
        let Some(used) = self.find(name, job)? else { return Ok(()) };
        let standing = if self.store.shelf.vouches_for(used) { "was computed or proved here" } else { "is pinned" };
        for rival in self.stock.rivals(&job.recipe(), used)? {
            self.watcher.warn(&format!(
                "{name}: the store has two different tables of {}, so one is wrong: {used:.12}, which {standing} \
                 and is used, and {rival:.12}; `pdbforge verify --deep` finds the databases that have a wrong one",
                job.label()
            ));
        }
        Ok(())
    }

    /// Makes the store hold a spec's database, and gives it the spec's name last.
    pub fn build(&mut self, Order { spec, blueprint }: &Order) -> Result<Built> {
        let shelf = &self.store.shelf;
        let pinned = self.settings.locked.then(|| self.pinned(&spec.name)).transpose()?;
        let computed = self.build_tables(&spec.name, &blueprint.distinct_jobs())?;
        let tables = blueprint
            .jobs
            .iter()
            .map(|job| Ok(self.find(&spec.name, &**job)?.expect("every recipe has been made")))
            .collect::<Result<_>>()?;
        let manifest = Manifest { kind: blueprint.kind.to_owned(), tables, body: blueprint.body.clone() };
        let id = manifest.id();
        if let Some(pinned) = pinned.filter(|&pinned| pinned != id) {
            let (origin, lock) = (&spec.origin, shelf.lock_path(&spec.name));
            let cause = format!(
                "{origin} builds {id:.16}, but {} pins {pinned:.16}; build without --locked to accept the change",
                lock.display()
            );
            return Err(Error::Failed(cause));
        }
        let mut fetched = 0;
        for table in manifest.distinct_tables() {
            if !shelf.vouches_for(table) {
                fetched += 1;
            }
            if shelf.mend_unpacked(table, &self.store.options)? {
                self.watcher.note(&format!("removed the damaged unpacked copy of table {table:.12}"));
            }
        }
        self.stock.pin(id)?;
        // The spec is only a note, which a store that is complete and read-only can do without.
        let _ = shelf.put(Object::Spec(id), spec.text.as_bytes());
        shelf.put(Object::Manifest(id), manifest.to_text().as_bytes())?;
        pause("before-naming");
        if pinned.is_none() {
            set_name(shelf, &spec.name, id)?;
        }
        Ok(Built { id, computed, fetched })
    }

    fn pinned(&self, name: &str) -> Result<Id> {
        let missing = || {
            Error::Failed(format!("{} is not there, and --locked needs it", self.store.shelf.lock_path(name).display()))
        };
        Ok(self.store.shelf.lock(name)?.ok_or_else(missing)?.current())
    }

    fn compute(&self, name: &str, job: &dyn Job) -> Result<StagedTable> {
        self.stock.show_life()?;
        let (kernel, mut packer, needs) = (Kernel::choose()?, Packer::new(self.store)?, self.means.needs(job));
        let (progress, scratch) = (self.watcher.table(name, &job.label(), needs), self.means.scratch_of(job));
        let spill = needs.scratch.map(|_| (&scratch, self.means.cluster));
        if spill.is_some() {
            self.means.cluster.broadcast(&job.recipe().key());
        }
        match job.run(&Workshop { kernel, progress: &*progress, spill }, &mut |bytes| packer.write(bytes)) {
            Ok(()) => packer.finish(),
            Err(error) => {
                // No later run can make use of a bad spec's checkpoints.
                if let Error::BadInput(_) = error {
                    scratch.clear();
                }
                Err(error)
            }
        }
    }
}
