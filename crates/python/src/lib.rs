//! The native part of the Python module: the loader, with states as bytes. `python/pdbforge` adds NumPy.

mod batch;

use std::num::NonZero;
use std::path::PathBuf;

use pdbforge_loader::{self as loader, ErrorKind};
use pyo3::exceptions::{
    PyConnectionError, PyFileNotFoundError, PyLookupError, PyOSError, PyPermissionError, PyTypeError, PyValueError,
};
use pyo3::prelude::*;

use crate::batch::Failure;

/// The Python exception that stands for an error.
fn exception(error: loader::Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Reference => PyLookupError::new_err(message),
        ErrorKind::State => PyValueError::new_err(message),
        ErrorKind::WrongKind => PyTypeError::new_err(message),
        ErrorKind::Missing => PyFileNotFoundError::new_err(message),
        ErrorKind::Remote => PyConnectionError::new_err(message),
        ErrorKind::Signature => PyPermissionError::new_err(message),
        // `ErrorKind` is non-exhaustive. The rest are files that are damaged, too new or unreadable.
        _ => PyOSError::new_err(message),
    }
}

/// Keeps a table's bytes where they are for as long as it lives.
#[pyclass(frozen, module = "pdbforge._native")]
struct Table(loader::Table);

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
struct Database(loader::Database);

#[pymethods]
impl Database {
    fn id(&self) -> String {
        self.0.id().to_string()
    }

    fn kind(&self) -> &str {
        self.0.kind()
    }

    fn is_consistent(&self) -> bool {
        self.0.is_consistent()
    }

    fn goal(&self) -> Vec<u8> {
        self.0.goal()
    }

    /// A board's rows and columns.
    fn board(&self) -> Option<(usize, usize)> {
        let puzzle = self.0.tiles().ok()?.puzzle();
        Some((puzzle.height(), puzzle.width()))
    }

    fn tables(&self) -> Vec<Table> {
        self.0.tables().iter().cloned().map(Table).collect()
    }

    fn vertices(&self) -> PyResult<Vec<String>> {
        let graph = self.0.vertex_cover().map_err(exception)?.graph();
        Ok((0..graph.vertices() as u32).map(|vertex| graph.name(vertex).to_string()).collect())
    }

    fn moves(&self) -> PyResult<Vec<String>> {
        Ok(self.0.permutation().map_err(exception)?.puzzle().moves().to_vec())
    }

    fn apply(&self, moves: &str, state: &[u8]) -> PyResult<Vec<u8>> {
        let puzzle = self.0.permutation().map_err(exception)?.puzzle();
        let before = puzzle.state(state).map_err(exception)?;
        let scramble = puzzle.scrambled(moves).map_err(exception)?;
        Ok(puzzle.pieces_of(&puzzle.composed(&before, &scramble)))
    }

    fn estimate(&self, state: &[u8]) -> PyResult<u32> {
        self.0.estimate(state).map_err(exception)
    }

    /// Four bytes for each state, in this machine's order. `first` is the first state's row.
    fn estimate_many(
        &self,
        python: Python<'_>,
        states: &[u8],
        first: usize,
        threads: Option<NonZero<usize>>,
    ) -> PyResult<Vec<u8>> {
        match python.detach(|| batch::estimate(&self.0, states, threads)) {
            Ok(estimates) => {
                let words: Vec<[u8; 4]> = estimates.into_iter().map(u32::to_ne_bytes).collect();
                Ok(words.into_flattened())
            }
            Err(Failure::State { row, error }) => Err(PyValueError::new_err(format!("row {}: {error}", first + row))),
            Err(Failure::Threads(error)) => Err(PyOSError::new_err(format!("cannot start threads: {error}"))),
        }
    }
}

/// Opens a database of a folder, without the GIL.
#[pyfunction]
fn open(python: Python<'_>, store: PathBuf, reference: &str, in_memory: bool, verify: bool) -> PyResult<Database> {
    let options = loader::Options::new().in_memory(in_memory).verify(verify);
    python.detach(|| options.open(store, reference)).map(Database).map_err(exception)
}

/// Opens a published database, without the GIL.
#[pyfunction]
fn fetch(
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
    python.detach(|| fetch.open(reference)).map(Database).map_err(exception)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Database, Table, fetch, open};
}
