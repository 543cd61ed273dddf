//! The front door: choices about a build, and the ways to run one.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use pdbforge_core::{Table, Unwatched};
use pdbforge_loader::Database;
use pdbforge_store::Store;

use super::budget::Budget;
use super::build::{Build, Built, BuiltShard};
use super::compute::JobRunner;
use super::plan::{self, Plan};
use super::shard::Shard;
use super::tables::{distinct_specs, needed_tables};
use super::{follow, in_memory};
use crate::cluster::Ranks;
use crate::error::{Result, fail};
use crate::jobs::Job;
use crate::spec::Spec;
use crate::watcher::Watcher;

/// Builds specs. By default it uses every core and the memory that is free, and tells nobody.
///
/// ```
/// use pdbforge::{Builder, Database, Spec};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let store = folder.path();
/// let spec = Spec::shipped("eight-4-4")?;
/// let builder = Builder::new().threads(2);
/// assert_eq!(builder.plan(store, std::slice::from_ref(&spec))?.databases[0].missing, 2);
/// assert_eq!(builder.build(store, &spec)?.computed, 2);
/// assert_eq!(builder.build(store, &spec)?.computed, 0);
/// assert_eq!(Database::open(store, "eight-4-4")?.estimate(&[1, 0, 2, 3, 4, 5, 6, 7, 8])?, 1);
/// # Ok::<(), pdbforge::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Builder<'a> {
    threads: Option<usize>,
    memory: Option<u64>,
    scratch: Option<PathBuf>,
    checkpoint: bool,
    force: bool,
    locked: bool,
    watcher: Option<&'a dyn Watcher>,
    stop_flag: Arc<AtomicBool>,
    ranks: Option<&'a Ranks>,
}

impl<'a> Builder<'a> {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Builds on so many threads of its own, and not on those of the caller's rayon pool.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads.max(1)), ..self }
    }

    /// The most memory for the process. A table that needs more spills to scratch files if it can, and is
    /// otherwise refused.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// The memory for tables that are built on the way to a search, given the search's own limit, if it has one.
    ///
    /// A build's memory counts the process itself, and a search's does not. So the build gets at least 32 MiB, which
    /// lets tiny tables be built under any limit.
    pub fn memory_of_search(self, limit: Option<u64>) -> Self {
        match limit {
            Some(bytes) => self.memory(bytes.max(32 << 20)),
            None => self,
        }
    }

    /// The folder for scratch files, which are the checkpoints too. By default it is the store, and a build
    /// into memory has none.
    pub fn scratch(self, folder: impl Into<PathBuf>) -> Self {
        Self { scratch: Some(folder.into()), ..self }
    }

    /// Spills and keeps checkpoints even for a table that is quick to build.
    pub fn checkpoint(self, checkpoint: bool) -> Self {
        Self { checkpoint, ..self }
    }

    /// Computes every table, even if the store has it.
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// Fails if a database is not the one that its lock file pins, and changes no lock file.
    pub fn locked(self, locked: bool) -> Self {
        Self { locked, ..self }
    }

    /// Tells `watcher` how the build goes.
    pub fn watcher(self, watcher: &'a dyn Watcher) -> Self {
        Self { watcher: Some(watcher), ..self }
    }

    /// Once another thread has set this flag, the build ends at its search's next level, with
    /// [`Cancelled`](crate::ErrorKind::Cancelled). Whole tables and checkpoints are kept, and nothing else.
    pub fn stop_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop_flag: flag, ..self }
    }

    /// Shares each table that can spill with the other ranks. The build then stays on the calling thread
    /// and its rayon pool, whatever [`threads`](Self::threads) says.
    pub fn ranks(self, ranks: &'a Ranks) -> Self {
        Self { ranks: Some(ranks), ..self }
    }

    /// What it would take to build these specs into the folder `store`. It writes nothing.
    pub fn plan(&self, store: impl AsRef<Path>, specs: &[Spec]) -> Result<Plan> {
        let specs = distinct_specs(specs)?;
        self.in_store(store.as_ref(), |store, runner| {
            for job in specs.iter().flat_map(|spec| spec.recipe.distinct_jobs()) {
                runner.budget.measure_quickly(job)?;
            }
            plan::plan(store, &runner.budget, self.force, &specs)
        })
    }

    /// The same, but sooner: a small table is measured only if its estimate does not fit.
    pub(crate) fn estimate(&self, store: &Path, specs: &[Spec]) -> Result<Plan> {
        let specs = distinct_specs(specs)?;
        self.in_store(store, |store, runner| plan::plan(store, &runner.budget, self.force, &specs))
    }

    /// Makes the folder `store` hold a spec's database, under its name. It computes only the tables that the
    /// store lacks or has damaged.
    pub fn build(&self, store: impl AsRef<Path>, spec: &Spec) -> Result<Built> {
        self.in_store(store.as_ref(), |store, runner| {
            Build::start(store, runner, self.force, &needed_tables(&[spec]))?.database(spec, self.locked)
        })
    }

    /// The same for several, each of which is given to `done` when it is built. If they cannot all fit,
    /// none is started.
    pub fn build_all(&self, store: impl AsRef<Path>, specs: &[Spec], mut done: impl FnMut(Built) + Send) -> Result<()> {
        let specs = distinct_specs(specs)?;
        self.in_store(store.as_ref(), |store, runner| {
            let mut build = Build::start(store, runner, self.force, &needed_tables(&specs))?;
            for spec in specs {
                done(build.database(spec, self.locked)?);
            }
            Ok(())
        })
    }

    /// Builds only one share of the specs' tables, and no database. A last plain build names them.
    pub fn build_shard(
        &self,
        store: impl AsRef<Path>,
        specs: &[Spec],
        shard: Shard,
        mut done: impl FnMut(BuiltShard) + Send,
    ) -> Result<()> {
        let specs = distinct_specs(specs)?;
        self.in_store(store.as_ref(), |store, runner| {
            let tables = shard.share_of(needed_tables(&specs));
            let mut build = Build::start(store, runner, self.force, &tables)?;
            for spec in specs {
                let own = tables.iter().filter(|table| table.spec.name() == spec.name());
                let jobs: Vec<_> = own.map(|table| table.job).collect();
                done(build.share(spec.name(), &jobs)?);
            }
            Ok(())
        })
    }

    /// Builds a spec's database in memory, with the id that it would have in a store.
    pub fn build_in_memory(&self, spec: &Spec) -> Result<Database> {
        self.on_threads(|| in_memory::build(spec, &self.runner(None)).map(Database::from))
    }

    /// For a rank other than the leader: helps with each table that the leader asks for, until it is
    /// [dismissed](Ranks::dismiss). `read_specs` is called only if there is one, and must give the leader's specs.
    pub fn follow(&self, store: impl AsRef<Path>, read_specs: impl FnOnce() -> Result<Vec<Spec>>) -> Result<()> {
        follow::follow(&self.runner(Some(store.as_ref())), read_specs)
    }

    /// One table in memory, unless its builder would not fit.
    pub(crate) fn build_table(&self, job: &dyn Job) -> Result<Table> {
        let runner = self.runner(None);
        runner.budget.check(job, runner.budget.needs(job), &job.label())?;
        in_memory::table("", job, &runner)
    }

    /// The memory that a build would have now.
    pub(crate) fn available_memory(&self) -> u64 {
        self.runner(None).budget.memory
    }

    pub(crate) fn note(&self, message: &str) {
        if let Some(watcher) = self.watcher {
            watcher.note(message);
        }
    }

    fn in_store<T: Send>(
        &self,
        root: &Path,
        work: impl FnOnce(&Store, JobRunner<'_>) -> Result<T> + Send,
    ) -> Result<T> {
        self.on_threads(|| {
            let store = Store::new(root).threads(rayon::current_num_threads());
            work(&store, self.runner(Some(root)))
        })
    }

    pub(crate) fn on_threads<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let (Some(threads), None) = (self.threads, self.ranks) else { return work() };
        match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
            Ok(pool) => pool.install(work),
            Err(cause) => fail!(Workers, "cannot start {threads} threads: {cause}"),
        }
    }

    pub(crate) fn runner(&self, store: Option<&Path>) -> JobRunner<'_> {
        let scratch = self.scratch.as_deref().or(store);
        let mut budget = Budget::new(self.memory, scratch.map(Path::to_owned));
        budget.is_apart = self.scratch.is_some();
        budget.always_spills = self.checkpoint;
        if let Some(ranks) = self.ranks {
            budget.share_among(ranks);
        }
        JobRunner { budget, watcher: self.watcher.unwrap_or(&Unwatched), stop_flag: &self.stop_flag }
    }
}
