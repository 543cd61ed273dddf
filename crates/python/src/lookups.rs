//! Looks states up, toward a database's own goal or another.

use std::num::NonZero;

use pdbforge::solve;
use pdbforge_loader::{self as loader, Toward};
use pdbforge_read::permutation::NumberedStickers;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::batch::{self, Rows};
use crate::control::Control;
use crate::database::Database;
use crate::errors;
use crate::solving::State;

/// Each method that takes many states gives four bytes for each result, and `first` is the first state's row.
#[pyclass(frozen, module = "pdbforge._native")]
pub struct Lookups {
    database: loader::Database,
    toward: Option<Toward>,
}

#[pymethods]
impl Lookups {
    #[new]
    fn new(database: &Database) -> Self {
        Self { database: database.inner.as_ref().clone().into(), toward: None }
    }

    /// It builds any tables that the goal needs.
    #[staticmethod]
    fn toward(
        python: Python<'_>,
        control: &Control,
        database: &Database,
        reference: &str,
        goal: State,
        memory: Option<u64>,
        allow_large: bool,
    ) -> PyResult<Self> {
        let companions =
            database.companions(control.builder().memory_of_search(memory), reference).refuse_large(!allow_large);
        let toward = python.detach(|| solve::toward(database.inner.as_ref(), goal.given(), &companions));
        Ok(Self { toward: Some(toward.map_err(errors::of_solver)?), ..Self::new(database) })
    }

    fn goal(&self) -> Vec<u8> {
        self.toward.as_ref().map_or_else(|| self.database.goal(), |toward| toward.goal().to_vec())
    }

    fn estimate(&self, state: &[u8]) -> PyResult<u32> {
        let estimate = match &self.toward {
            Some(toward) => toward.estimate(state),
            None => self.database.estimate(state),
        };
        estimate.map_err(errors::of_loader)
    }

    fn estimate_many<'py>(
        &self,
        python: Python<'py>,
        states: &[u8],
        first: usize,
        threads: Option<NonZero<usize>>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let rows = Rows { states, width: self.goal().len(), first, results_per_row: 1 };
        batch::fill(python, &rows, threads, &|states, estimates| match &self.toward {
            Some(toward) => toward.estimate_many(states, estimates),
            None => self.database.estimate_many(states, estimates),
        })
    }

    fn group_values<'py>(
        &self,
        python: Python<'py>,
        states: &[u8],
        first: usize,
        threads: Option<NonZero<usize>>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let rows = Rows { states, width: self.goal().len(), first, results_per_row: self.database.tables().len() };
        batch::fill(python, &rows, threads, &|states, values| match &self.toward {
            Some(toward) => toward.group_values(states, values),
            None => self.database.group_values(states, values),
        })
    }
}

/// The stickers of a puzzle that was made from generators.
#[pyclass(frozen, module = "pdbforge._native")]
pub struct Stickers(NumberedStickers);

#[pymethods]
impl Stickers {
    #[staticmethod]
    fn of(database: &Database) -> PyResult<Option<Self>> {
        let stickers = database.inner.permutation_puzzle().ok().and_then(NumberedStickers::of).transpose();
        Ok(stickers.map_err(|fault| PyValueError::new_err(fault.to_string()))?.map(Self))
    }

    fn count(&self) -> usize {
        self.0.count()
    }

    /// The states of some rows of colours, which have eight bytes each.
    fn states(&self, python: Python<'_>, colours: &[u8], first: usize) -> PyResult<Vec<u8>> {
        python.detach(|| {
            let colours = Vec::from_iter(colours.as_chunks().0.iter().copied().map(i64::from_ne_bytes));
            let mut states = Vec::new();
            for (row, shown) in (first..).zip(colours.chunks(self.count())) {
                self.0
                    .read(shown, &mut states)
                    .map_err(|fault| PyValueError::new_err(format!("row {row}: {fault}")))?;
            }
            Ok(states)
        })
    }

    /// The colours of some states of `width` bytes, with eight bytes for each colour.
    fn colours(&self, python: Python<'_>, states: &[u8], width: NonZero<usize>, first: usize) -> PyResult<Vec<u8>> {
        python.detach(|| {
            let mut colours = Vec::new();
            for (row, state) in (first..).zip(states.chunks(width.get())) {
                self.0
                    .write(state, &mut colours)
                    .map_err(|fault| PyValueError::new_err(format!("row {row}: {fault}")))?;
            }
            Ok(bytemuck::cast_slice(&colours).to_vec())
        })
    }
}

/// A group's count of entries, and the bytes of each.
#[pyfunction]
pub fn cost_layout(database: &Database, group: usize) -> PyResult<(u64, usize)> {
    let entries = database.inner.costs(group).map_err(errors::of_loader)?.entries();
    Ok((entries, pdbforge::bytes_per_cost(database.inner.tables()[group].header())))
}

/// Gives `write` a group's costs, as bytes, a part at a time.
#[pyfunction]
pub fn costs(
    python: Python<'_>,
    control: &Control,
    database: &Database,
    group: usize,
    write: Py<PyAny>,
) -> PyResult<()> {
    let mut output = Callback { write, control };
    let export = || pdbforge::export(&database.inner, group, &mut output);
    python.detach(|| control.on_threads(export))?.map_err(errors::of_library)
}

struct Callback<'a> {
    write: Py<PyAny>,
    control: &'a Control,
}

impl std::io::Write for Callback<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        if self.control.is_stopped() {
            return Err(std::io::Error::other("it was interrupted"));
        }
        Python::attach(|python| self.write.call1(python, (PyBytes::new(python, bytes),)))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
