//! What every command has at hand, and how a REF becomes a database.

use std::path::{Path, PathBuf};

use pdbforge::{Builder, Built, Database, Spec};
use pdbforge_store::{Found, Resolver, Store};

use crate::console::Console;
use crate::error::{Error, Result};
use crate::units;

pub struct Session<'a> {
    pub store: Store,
    pub console: &'a Console,
    pub threads: usize,
}

impl Session<'_> {
    /// The spec that a REF is the path of, if it is one.
    pub fn spec(&self, reference: &str) -> Result<Option<Spec>> {
        let path = Path::new(reference);
        let is_path = reference.to_lowercase().ends_with(".toml") || path.components().count() > 1;
        if is_path { Ok(Some(Spec::load(path)?)) } else { Ok(None) }
    }

    pub fn find(&self, reference: &str) -> Result<Found> {
        match self.spec(reference)? {
            Some(spec) => self.build(&spec),
            None => self.store.find(reference).map_err(|error| hinted(error, reference)),
        }
    }

    pub fn open(&self, reference: &str) -> Result<Database> {
        let database = match self.spec(reference)? {
            Some(spec) => self.store.database(self.build(&spec)?.id)?,
            None => self.store.open(reference).map_err(|error| hinted(error, reference))?,
        };
        Ok(database.into())
    }

    fn build(&self, spec: &Spec) -> Result<Found> {
        let Built { name, id, fetched, .. } = Builder::new().watcher(self.console).build(self.store.root(), spec)?;
        if fetched > 0 {
            self.console.note(&format!("{name}: uses {}", fetched_tables(fetched)));
        }
        Ok(Found { name: Some(name), id })
    }
}

/// Reads specs, all of them before anything is done with any.
pub fn read_specs(paths: &[PathBuf]) -> pdbforge::Result<Vec<Spec>> {
    paths.iter().map(Spec::load).collect()
}

/// What to call a database: its name, or else the start of its id.
pub fn title(found: &Found) -> String {
    found.name.clone().unwrap_or_else(|| format!("{:.12}", found.id))
}

/// What to say of tables that a build has taken on its lock file's word.
pub fn fetched_tables(count: usize) -> String {
    format!("{} that the lock file pins, not proved here", units::counted(count, "fetched table"))
}

/// Says so if a database that the store lacks is a shipped one.
fn hinted(error: pdbforge_core::Error, reference: &str) -> Error {
    let is_shipped = Spec::all_shipped().any(|(name, _)| name == reference);
    match Error::from(error) {
        Error::BadInput(cause) if is_shipped => {
            Error::BadInput(format!("{cause}\nthat is a shipped spec, so `pdbforge build {reference}` makes it"))
        }
        error => error,
    }
}
