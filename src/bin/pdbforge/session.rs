//! What every command has at hand, and how a REF becomes a database.

use std::path::{Path, PathBuf};

use pdbforge::{Builder, Built, Companions, Database, Spec};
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
        if is_path(reference) { Ok(Some(Spec::load(reference)?)) } else { Ok(None) }
    }

    /// The source of further tables for a REF that has been opened.
    pub fn companions(&self, reference: &str) -> Companions<'_> {
        let stem = Path::new(reference).file_stem().and_then(|stem| stem.to_str()).filter(|_| is_path(reference));
        Companions::new(Builder::new().watcher(self.console), self.store.root(), stem.unwrap_or(reference))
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
