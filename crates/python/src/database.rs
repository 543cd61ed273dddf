//! Opens databases.

use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

use pdbforge::{Builder, Companions};
use pdbforge_loader as loader;
use pyo3::prelude::*;

use crate::errors;

/// Keeps a table's bytes where they are for as long as it lives.
#[pyclass(frozen, module = "pdbforge._native")]
pub struct Table(loader::Table);

#[pymethods]
impl Table {
    /// The payload's address and length, and the bits of an entry.
    fn layout(&self) -> (usize, usize, u32) {
        let payload = self.0.payload();
        (payload.as_ptr().expose_provenance(), payload.len(), self.0.entry_bits())
    }
}

/// An open database. The class of that name in `python/pdbforge` documents its methods.
#[pyclass(frozen, module = "pdbforge._native")]
pub struct Database {
    pub inner: loader::Database,
    /// The folder that holds it.
    pub store: PathBuf,
    /// They stay open from one search to the next. Each process has its own, after that process's id: a thread may have
    /// held their locks when the process forked. This lock is held only with the GIL, and so never at a fork.
    companions: Mutex<Option<(u32, Companions<'static>)>>,
    /// They too are made only with the GIL.
    moves: OnceLock<loader::Result<loader::Moves>>,
}

impl Database {
    fn new(inner: loader::Database, store: PathBuf) -> Self {
        Self { inner, store, companions: Mutex::new(None), moves: OnceLock::new() }
    }

    pub fn moves(&self) -> PyResult<&loader::Moves> {
        self.moves.get_or_init(|| self.inner.moves()).as_ref().map_err(|error| errors::of_loader(error.clone()))
    }

    /// The source of further tables, which `builder` builds if they are missing.
    pub fn companions<'a>(&self, builder: Builder<'a>, reference: &str) -> Companions<'a> {
        let process = std::process::id();
        let mut known = self.companions.lock().unwrap_or_else(PoisonError::into_inner);
        known.take_if(|(owner, _)| *owner != process);
        let (_, companions) = known.get_or_insert_with(|| {
            (process, Companions::new(Builder::new(), &self.store, reference).refuse_large(true))
        });
        companions.with_builder(builder)
    }
}

#[pymethods]
impl Database {
    fn id(&self) -> String {
        self.inner.id().to_string()
    }

    fn kind(&self) -> &str {
        self.inner.kind()
    }

    fn has_costs(&self) -> bool {
        self.inner.has_costs()
    }

    fn is_consistent(&self) -> bool {
        self.inner.is_consistent()
    }

    fn goal(&self) -> Vec<u8> {
        self.inner.goal()
    }

    /// A board's rows and columns.
    fn board(&self) -> Option<(usize, usize)> {
        self.inner.heuristic().board().map(|puzzle| (puzzle.height(), puzzle.width()))
    }

    fn tables(&self) -> Vec<Table> {
        self.inner.tables().iter().cloned().map(Table).collect()
    }

    fn vertices(&self) -> PyResult<Vec<String>> {
        let graph = self.inner.vertex_cover().map_err(errors::of_loader)?.graph();
        Ok((0..graph.vertices() as u32).map(|vertex| graph.name(vertex).to_string()).collect())
    }
}

/// Opens a database of a folder, without the GIL.
#[pyfunction]
pub fn open(python: Python<'_>, store: PathBuf, reference: &str, in_memory: bool, verify: bool) -> PyResult<Database> {
    let options = loader::Options::new().in_memory(in_memory).verify(verify);
    let inner = python.detach(|| options.open(&store, reference)).map_err(errors::of_loader)?;
    Ok(Database::new(inner, store))
}

/// Opens a published database, without the GIL.
#[pyfunction]
pub fn fetch(
    python: Python<'_>,
    url: &str,
    reference: &str,
    cache: Option<PathBuf>,
    public_key: Option<&str>,
) -> PyResult<Database> {
    let mut fetch = loader::Fetch::new(url);
    if let Some(cache) = cache {
        fetch = fetch.cache(cache);
    }
    if let Some(public_key) = public_key {
        fetch = fetch.public_key(public_key);
    }
    let inner = python.detach(|| fetch.open(reference)).map_err(errors::of_loader)?;
    Ok(Database::new(inner, fetch.folder().map_err(errors::of_loader)?))
}
