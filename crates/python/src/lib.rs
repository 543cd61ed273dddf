//! The native part of the Python module: the loader, with states as bytes. `python/pdbforge` adds NumPy.

use std::num::NonZero;
use std::path::PathBuf;

use pdbforge_loader::{self as loader, ErrorKind};
use pyo3::exceptions::{
    PyConnectionError, PyFileNotFoundError, PyLookupError, PyOSError, PyPermissionError, PyTypeError, PyValueError,
};
use pyo3::prelude::*;

/// A thread is started only for at least so many states.
const SHARE: usize = 1 << 14;

fn raised(error: loader::Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Reference => PyLookupError::new_err(message),
        ErrorKind::State => PyValueError::new_err(message),
        ErrorKind::WrongKind => PyTypeError::new_err(message),
        ErrorKind::Missing => PyFileNotFoundError::new_err(message),
        ErrorKind::Remote => PyConnectionError::new_err(message),
        ErrorKind::Signature => PyPermissionError::new_err(message),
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
        (self.0.payload().as_ptr().expose_provenance(), self.0.payload().len(), self.0.entry_bits())
    }
}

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
        self.0.tiles().ok().map(|heuristic| (heuristic.puzzle().height(), heuristic.puzzle().width()))
    }

    fn tables(&self) -> Vec<Table> {
        self.0.tables().iter().cloned().map(Table).collect()
    }

    fn vertices(&self) -> PyResult<Vec<String>> {
        let graph = self.0.vertex_cover().map_err(raised)?.graph();
        Ok((0..graph.vertices() as u32).map(|vertex| graph.name(vertex).to_string()).collect())
    }

    fn moves(&self) -> PyResult<Vec<String>> {
        Ok(self.0.permutation().map_err(raised)?.puzzle().moves().to_vec())
    }

    fn apply(&self, moves: &str, state: &[u8]) -> PyResult<Vec<u8>> {
        let puzzle = self.0.permutation().map_err(raised)?.puzzle();
        let (before, moves) = (puzzle.state(state).map_err(raised)?, puzzle.scrambled(moves).map_err(raised)?);
        Ok(puzzle.pieces_of(&puzzle.composed(&before, &moves)))
    }

    fn estimate(&self, state: &[u8]) -> PyResult<u32> {
        self.0.estimate(state).map_err(raised)
    }

    /// Four bytes for each state, in this machine's order. `first` is the first state's row.
    fn estimate_many(
        &self,
        python: Python<'_>,
        states: &[u8],
        first: usize,
        threads: Option<NonZero<usize>>,
    ) -> PyResult<Vec<u8>> {
        let length = self.0.goal().len().max(1);
        let threads = threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let mut estimates = vec![0; states.len() / length];
        let share = estimates.len().div_ceil(threads).max(SHARE);
        let fill = |start: usize, estimates: &mut [u32]| {
            let filled = self.0.estimate_many(&states[start * length..], estimates);
            filled.map_err(|(row, error)| format!("row {}: {error}", first + start + row))
        };
        let filled: Result<(), String> = python.detach(|| {
            std::thread::scope(|scope| {
                let (mut parts, fill) = ((0..).step_by(share).zip(estimates.chunks_mut(share)), &fill);
                let own = parts.next();
                let others: Vec<_> = parts.map(|(start, part)| scope.spawn(move || fill(start, part))).collect();
                own.map_or(Ok(()), |(start, part)| fill(start, part))?;
                others
                    .into_iter()
                    .try_for_each(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            })
        });
        filled.map_err(PyValueError::new_err)?;
        Ok(Vec::from_iter(estimates.into_iter().map(u32::to_ne_bytes)).into_flattened())
    }
}

#[pyfunction]
fn open(python: Python<'_>, store: PathBuf, reference: &str, in_memory: bool, verify: bool) -> PyResult<Database> {
    let options = loader::Options::new().in_memory(in_memory).verify(verify);
    python.detach(|| options.open(store, reference)).map(Database).map_err(raised)
}

#[pyfunction]
fn fetch(
    python: Python<'_>,
    url: &str,
    reference: &str,
    cache: Option<PathBuf>,
    public_key: Option<&str>,
) -> PyResult<Database> {
    let fetch = cache.into_iter().fold(loader::Fetch::new(url), loader::Fetch::cache);
    let fetch = public_key.into_iter().fold(fetch, loader::Fetch::public_key);
    python.detach(|| fetch.open(reference)).map(Database).map_err(raised)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Database, Table, fetch, open};
}
