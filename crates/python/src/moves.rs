//! Makes a puzzle's moves.

use bytemuck::cast_slice;
use pdbforge::solve::{Given, Request};
use pdbforge_loader as loader;
use pyo3::prelude::*;

use crate::database::Database;
use crate::errors;

#[pyfunction]
pub fn move_names(database: &Database) -> PyResult<Vec<String>> {
    let moves = database.moves()?;
    Ok((0..moves.count()).filter_map(|step| moves.name(step)).collect())
}

/// Keeps some successors where they are for as long as it lives.
#[pyclass(frozen, module = "pdbforge._native")]
pub struct Successors(loader::Successors);

#[pymethods]
impl Successors {
    /// `first` is the first state's row, and parents count from it.
    #[new]
    fn new(python: Python<'_>, database: &Database, states: &[u8], first: u32) -> PyResult<Self> {
        let moves = database.moves()?;
        let mut found = loader::Successors::default();
        python
            .detach(|| moves.successors(states, &mut found))
            .map_err(|fault| errors::of_row(first as usize, fault))?;
        for parent in &mut found.parents {
            *parent += first;
        }
        Ok(Self(found))
    }

    fn count(&self) -> usize {
        self.0.moves.len()
    }

    /// The address and the length in bytes of their states, parents, moves and costs.
    fn layout(&self) -> [(usize, usize); 4] {
        let [parents, moves, costs] = [&self.0.parents, &self.0.moves, &self.0.costs].map(|words| cast_slice(words));
        [&self.0.states[..], parents, moves, costs].map(|bytes| (bytes.as_ptr().expose_provenance(), bytes.len()))
    }
}

/// `steps` has four bytes for each state, in this machine's order.
#[pyfunction]
pub fn apply_each(
    python: Python<'_>,
    database: &Database,
    steps: &[u8],
    states: &[u8],
    first: usize,
) -> PyResult<Vec<u8>> {
    let moves = database.moves()?;
    let steps = Vec::from_iter(steps.as_chunks().0.iter().copied().map(u32::from_ne_bytes));
    let mut results = states.to_vec();
    python.detach(|| moves.apply(&mut results, &steps)).map_err(|fault| errors::of_row(first, fault))?;
    Ok(results)
}

#[pyfunction]
pub fn apply(python: Python<'_>, database: &Database, moves: &str, state: &[u8]) -> PyResult<Vec<u8>> {
    database.moves()?;
    let request = Request::new(database.inner.as_ref(), Given::Bytes(state));
    python.detach(|| request.apply(moves)).map_err(errors::of_solver)
}
