//! What every command has at hand, and how a REF becomes a database.

use std::path::{Path, PathBuf};
use std::time::Duration;

use pdbforge::{Builder, Built, Companions, Database, DatabasePlan, Spec};
use pdbforge_store::{Found, Resolver, Store};

use crate::console::Console;
use crate::error::{Error, Result, refuse};
use crate::units;

pub struct Session<'a> {
    pub store: Store,
    pub console: &'a Console,
    pub threads: usize,
    /// The most memory for a table that is built on the way, if the user has chosen it.
    memory: Option<u64>,
    /// Whether large tables are built on the way.
    allows_large: bool,
}

impl<'a> Session<'a> {
    pub fn new(store: Store, console: &'a Console, threads: usize) -> Self {
        Self { store, console, threads, memory: None, allows_large: false }
    }

    /// The same, with other limits on what is built on the way.
    pub fn with_limits(&self, memory: Option<u64>, allows_large: bool) -> Self {
        Self { store: self.store.clone(), memory, allows_large, ..*self }
    }

    /// The most memory for a table that is built on the way, if the user has chosen it.
    pub fn memory(&self) -> Option<u64> {
        self.memory
    }

    /// The spec that a REF stands for: that at its path, or the shipped one of its name if the store lacks that.
    pub fn spec(&self, reference: &str) -> Result<Option<Spec>> {
        if is_path(reference) {
            return Ok(Some(Spec::load(reference)?));
        }
        let is_shipped = Spec::all_shipped().any(|(name, _)| name == reference);
        // A fresh clone has the shipped specs' lock files, and none of their tables.
        if is_shipped && self.store.lock(reference)?.is_none_or(|lock| !self.store.is_built(lock.current())) {
            return Ok(Some(Spec::shipped(reference)?));
        }
        Ok(None)
    }

    /// The source of further tables for a REF that has been opened.
    pub fn companions(&self, reference: &str) -> Companions<'_> {
        let stem = Path::new(reference).file_stem().and_then(|stem| stem.to_str()).filter(|_| is_path(reference));
        Companions::new(self.builder(), self.store.root(), stem.unwrap_or(reference)).refuse_large(!self.allows_large)
    }

    /// Builds a REF's spec if it has one.
    pub fn find(&self, reference: &str) -> Result<Found> {
        match self.spec(reference)? {
            Some(spec) => self.build_on_the_way(reference, spec),
            None => self.store.find(reference).map_err(|error| with_hint(error, reference)),
        }
    }

    /// The same, but a name must be the store's: checking or publishing one should not make it.
    pub fn find_as_stored(&self, reference: &str) -> Result<Found> {
        if is_path(reference) { self.find(reference) } else { Ok(self.store.find(reference)?) }
    }

    pub fn open(&self, reference: &str) -> Result<Database> {
        Ok(self.open_with_title(reference)?.1)
    }

    /// The same, and what to call the database.
    pub fn open_with_title(&self, reference: &str) -> Result<(String, Database)> {
        if let Some(spec) = self.spec(reference)? {
            let found = self.build_on_the_way(reference, spec)?;
            return Ok((found.title(), self.store.database(found.id)?.into()));
        }
        let database = self.store.open(reference).map_err(|error| with_hint(error, reference))?;
        Ok((self.store.find(reference)?.title(), database.into()))
    }

    fn builder(&self) -> Builder<'a> {
        Builder::new().watcher(self.console).memory_of_search(self.memory)
    }

    fn build_on_the_way(&self, reference: &str, spec: Spec) -> Result<Found> {
        if is_path(reference) { self.build(&spec, false) } else { self.build_shipped(spec) }
    }

    fn build_shipped(&self, spec: Spec) -> Result<Found> {
        let name = spec.name();
        let plan = self.builder().plan(self.store.root(), std::slice::from_ref(&spec))?;
        let DatabasePlan { missing, memory_bytes, disk_bytes, scratch_bytes, .. } = plan.databases[0];
        if missing > 0 && disk_bytes >= Companions::LARGE_BYTES && !self.allows_large {
            let memory = units::bytes(memory_bytes);
            let disk = units::bytes(disk_bytes + scratch_bytes);
            let store = self.store.place();
            refuse!(
                "{name} is not built in {store}, and would take {memory} of memory, {disk} of disk, and perhaps minutes\n\
                 to build it, run `pdbforge build {name}`"
            );
        }
        self.console
            .note(&format!("{name} is a shipped spec that is not built yet; building it in {}", self.store.place()));
        // A lock file may pin another database under this name, and nobody has asked to change that.
        self.build(&spec, self.store.lock(name)?.is_some())
    }

    /// Builds a spec, and notes what that took.
    pub fn build(&self, spec: &Spec, locked: bool) -> Result<Found> {
        let builder = self.builder().locked(locked);
        let Built { name, id, computed, fetched, stored_bytes, elapsed, .. } =
            builder.build(self.store.root(), spec)?;
        if computed > 0 {
            self.console.note(&format!(
                "{name}: {}, {} stored",
                built_tables(computed, elapsed),
                units::bytes(stored_bytes)
            ));
        }
        if fetched > 0 {
            self.console.note(&format!("{name}: uses {}", fetched_tables(fetched)));
        }
        Ok(Found { name: Some(name), id })
    }
}

fn is_path(reference: &str) -> bool {
    reference.to_lowercase().ends_with(".toml") || Path::new(reference).components().count() > 1
}

/// Reads specs, all of them before anything is done with any.
pub fn read_specs(paths: &[PathBuf]) -> pdbforge::Result<Vec<Spec>> {
    paths.iter().map(Spec::load).collect()
}

/// What to say of tables that a build has taken on its lock file's word.
pub fn fetched_tables(count: usize) -> String {
    format!("{} that the lock file pins, not proved here", units::counted(count, "fetched table"))
}

/// What to say of tables that a build has computed.
pub fn built_tables(count: usize, elapsed: Duration) -> String {
    format!("built {} in {:.2} s", units::counted(count, "table"), elapsed.as_secs_f64())
}

/// Adds to the error for an unknown REF that shipped specs serve too, and which one may have been meant.
fn with_hint(error: pdbforge_core::Error, reference: &str) -> Error {
    let cause = match Error::from(error) {
        Error::BadInput(cause) => cause,
        error => return error,
    };
    if Path::new(reference).is_file() {
        let hint = format!("if that file defines a puzzle, `pdbforge new {reference} mine.toml` writes a spec for it");
        return Error::BadInput(format!("{cause}\n{hint}"));
    }
    let mut hint = "`pdbforge specs` lists the shipped specs, whose names serve too".to_owned();
    if let Some(name) = Spec::shipped_like(reference) {
        hint += &format!("; did you mean {name}?");
    }
    Error::BadInput(format!("{cause}\n{hint}"))
}
