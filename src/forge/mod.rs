//! Takes specs to databases in a store, and computes only the tables that the store lacks.

mod means;
mod ranks;
mod shard;

use pdbforge_loader::Id;
use pdbforge_loader::internal::{Catalogue, Header, Manifest, Object, Pins, set_name};

use crate::build::{Blueprint, Job, Kernel, Needs, Workshop};
use crate::error::{Error, Result, refuse};
use crate::progress::Progress;
use crate::spec::Spec;
use crate::store::{Packer, StagedTable, Store, Turn, pause};
use crate::{machine, units};
pub use means::Means;
pub use ranks::follow;
pub use shard::Shard;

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
}

pub struct Forge<'a> {
    store: &'a Store,
    settings: Settings,
    means: &'a Means<'a>,
    watcher: &'a dyn Watcher,
    /// Keeps a collector from what is found or made, unless the forge only looks.
    pins: Option<Pins>,
    /// What the store's tables claim to be, until each is checked.
    unchecked: Vec<(Id, Header)>,
    sound: Vec<(Id, Header)>,
}

impl<'a> Forge<'a> {
    pub fn new(store: &'a Store, settings: Settings, means: &'a Means<'a>, watcher: &'a dyn Watcher) -> Result<Self> {
        Ok(Self { pins: Some(Pins::new(store.root())), ..Self::looking(store, settings, means, watcher)? })
    }

    /// A forge that will build nothing, and so writes nothing.
    pub fn looking(
        store: &'a Store,
        settings: Settings,
        means: &'a Means<'a>,
        watcher: &'a dyn Watcher,
    ) -> Result<Self> {
        let unchecked = if settings.force { Vec::new() } else { store.claims()? };
        Ok(Self { store, settings, means, watcher, pins: None, unchecked, sound: Vec::new() })
    }

    fn pin(&self, id: Id) -> Result<()> {
        Ok(self.pins.iter().try_for_each(|pins| pins.pin(id))?)
    }

    /// The sound table that a job would make, if the store has it.
    pub fn find(&mut self, job: &dyn Job) -> Result<Option<Id>> {
        let recipe = job.recipe();
        for (id, header) in self.unchecked.extract_if(.., |(_, header)| recipe.makes(header)).collect::<Vec<_>>() {
            self.pin(id)?;
            if self.store.shelf.holds(id, &self.store.options) {
                self.sound.push((id, header));
            }
        }
        Ok(self.sound.iter().find(|(_, header)| recipe.makes(header)).map(|&(id, _)| id))
    }

    /// Refuses at once if the missing tables do not fit in memory or on the disk.
    pub fn check_room(&mut self, jobs: &[(&Order, &dyn Job)]) -> Result<()> {
        let (mut disk, room) = (0_u64, machine::free_disk(self.store.root()));
        for &(Order { spec, .. }, job) in jobs {
            if self.find(job)?.is_some() {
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
        let (mut held_back, mut computed) = (Vec::new(), 0);
        for (number, &job) in (1..).zip(jobs) {
            let label = job.label();
            let waiting =
                || self.watcher.note(&format!("{name}: waiting for another process to build the table of {label}"));
            let turn = self.find(job)?.is_none().then(|| Turn::take(self.store.root(), &job.recipe().key(), waiting));
            if turn.is_some() && !self.settings.force {
                self.unchecked = self.store.claims()?;
            }
            if self.find(job)?.is_none() {
                let table = self.compute(name, job)?;
                self.pin(table.id)?;
                self.sound.push((table.id, table.header.clone()));
                computed += 1;
                held_back.push((table, job));
            }
            // If a later table may yet prove the spec bad, the store must stay as it was.
            if !job.recipe().may_overflow() || number == jobs.len() {
                for (table, job) in held_back.drain(..) {
                    table.keep(self.store)?;
                    self.means.scratch_of(job).clear();
                }
            }
        }
        Ok(computed)
    }

    /// Makes the store hold a spec's database, and gives it the spec's name last.
    pub fn build(&mut self, Order { spec, blueprint }: &Order) -> Result<Built> {
        let shelf = &self.store.shelf;
        let pinned = self.settings.locked.then(|| self.pinned(&spec.name)).transpose()?;
        let computed = self.build_tables(&spec.name, &blueprint.distinct_jobs())?;
        let tables = blueprint
            .jobs
            .iter()
            .map(|job| Ok(self.find(&**job)?.expect("every recipe has been made")))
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
        for table in manifest.distinct_tables() {
            if shelf.mend_unpacked(table, &self.store.options)? {
                self.watcher.note(&format!("removed the damaged unpacked copy of table {table:.12}"));
            }
        }
        self.pin(id)?;
        // The spec is only a note, which a store that is complete and read-only can do without.
        let _ = shelf.put(Object::Spec(id), spec.text.as_bytes());
        shelf.put(Object::Manifest(id), manifest.to_text().as_bytes())?;
        pause("before-naming");
        if pinned.is_none() {
            set_name(shelf, &spec.name, id)?;
        }
        Ok(Built { id, computed })
    }

    fn pinned(&self, name: &str) -> Result<Id> {
        let missing = || {
            Error::Failed(format!("{} is not there, and --locked needs it", self.store.shelf.lock_path(name).display()))
        };
        Ok(self.store.shelf.lock(name)?.ok_or_else(missing)?.current())
    }

    fn compute(&self, name: &str, job: &dyn Job) -> Result<StagedTable> {
        self.pins.iter().try_for_each(Pins::show_life)?;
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
