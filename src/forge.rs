//! Takes specs to databases in a store, and computes only the tables that the store lacks.

use pdbforge_loader::Id;
use pdbforge_loader::internal::{Header, Manifest};

use crate::build::{Blueprint, Job, Kernel, Needs, Workshop};
use crate::error::{Result, refuse};
use crate::progress::Progress;
use crate::spec::Spec;
use crate::store::{Packer, StagedTable, Store};
use crate::{machine, units};

/// The memory that the process takes apart from a builder and a packer.
const OVERHEAD: u64 = 16 << 20;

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

/// What the whole process needs while it runs a job.
pub fn needs(job: &dyn Job) -> Needs {
    let needs = job.needs();
    Needs { memory: needs.memory.saturating_add(Packer::memory(needs.bytes) + OVERHEAD), ..needs }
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
    /// The most memory to use, in place of what is free.
    pub memory: Option<u64>,
}

pub struct Built {
    pub id: Id,
    /// How many tables were computed.
    pub computed: usize,
}

pub struct Forge<'a> {
    store: &'a Store,
    settings: Settings,
    watcher: &'a dyn Watcher,
    /// What the store's tables claim to be, until each is checked.
    unchecked: Vec<(Id, Header)>,
    sound: Vec<(Id, Header)>,
}

impl<'a> Forge<'a> {
    pub fn new(store: &'a Store, settings: Settings, watcher: &'a dyn Watcher) -> Result<Self> {
        let unchecked = if settings.force { Vec::new() } else { store.claims()? };
        Ok(Self { store, settings, watcher, unchecked, sound: Vec::new() })
    }

    /// The sound table that a job would make, if the store has it.
    pub fn find(&mut self, job: &dyn Job) -> Option<Id> {
        let recipe = job.recipe();
        for (id, header) in self.unchecked.extract_if(.., |(_, header)| recipe.makes(header)) {
            match self.store.facts(id) {
                Ok(_) => self.sound.push((id, header)),
                Err(_) => self.watcher.note(&format!("table {id:.12} is damaged, and will be built again")),
            }
        }
        self.sound.iter().find(|(_, header)| recipe.makes(header)).map(|&(id, _)| id)
    }

    /// Refuses at once if the missing tables do not fit in memory or on the disk.
    pub fn check_room(&mut self, orders: &[Order]) -> Result<()> {
        let (mut recipes, mut disk) = (Vec::new(), 0_u64);
        let (memory, room) =
            (self.settings.memory.unwrap_or_else(machine::free_memory), machine::free_disk(self.store.root()));
        for Order { spec, blueprint } in orders {
            for job in blueprint.distinct_jobs() {
                if recipes.contains(&job.recipe()) || self.find(job).is_some() {
                    continue;
                }
                let needs = needs(job);
                let table =
                    format!("{}: the table of {} ({} entries)", spec.origin, job.label(), units::count(needs.entries));
                if needs.memory > memory {
                    let limit =
                        if self.settings.memory.is_some() { "--memory allows" } else { "this machine has free" };
                    refuse!(
                        "{table} is too large: it needs {} of memory, and {limit} {}",
                        units::bytes(needs.memory),
                        units::bytes(memory)
                    );
                }
                disk = disk.saturating_add(needs.bytes);
                if disk > room {
                    let (root, disk, room) = (self.store.root().display(), units::bytes(disk), units::bytes(room));
                    refuse!(
                        "{table} is too large: with it the build needs up to {disk} of disk, and {root} has {room} free"
                    );
                }
                recipes.push(job.recipe());
            }
        }
        Ok(())
    }

    /// Makes the store hold a spec's database, and gives it the spec's name last.
    pub fn build(&mut self, Order { spec, blueprint }: &Order) -> Result<Built> {
        let (mut held_back, mut computed) = (Vec::new(), 0);
        for job in blueprint.distinct_jobs() {
            if self.find(job).is_none() {
                let table = self.compute(&spec.name, job)?;
                self.sound.push((table.id, table.header.clone()));
                computed += 1;
                held_back.push(table);
            }
            // If a later table may yet prove the spec bad, the store must stay as it was.
            if !job.recipe().may_overflow() {
                held_back.drain(..).try_for_each(|table| table.keep(self.store))?;
            }
        }
        held_back.into_iter().try_for_each(|table| table.keep(self.store))?;

        let tables = blueprint.jobs.iter().map(|job| self.find(&**job).expect("every recipe has been made")).collect();
        let manifest = Manifest { kind: blueprint.kind.to_owned(), tables, body: blueprint.body.clone() };
        for table in manifest.distinct_tables() {
            if self.store.mend_unpacked(table)? {
                self.watcher.note(&format!("removed the damaged unpacked copy of table {table:.12}"));
            }
        }
        let id = self.store.put_manifest(&manifest, Some(&spec.text))?;
        self.store.set_name(&spec.name, id)?;
        Ok(Built { id, computed })
    }

    fn compute(&self, name: &str, job: &dyn Job) -> Result<StagedTable> {
        let (kernel, mut packer) = (Kernel::choose()?, Packer::new(self.store)?);
        let progress = self.watcher.table(name, &job.label(), needs(job));
        job.run(&Workshop { kernel, progress: &*progress }, &mut |bytes| packer.write(bytes))?;
        packer.finish()
    }
}
