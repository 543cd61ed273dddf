//! Makes a puzzle's moves.

use pdbforge::solve::{Given, Request};
use pdbforge_loader::Successors;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::database::Database;
use crate::{batch, errors};

#[pyfunction]
pub fn move_names(database: &Database) -> PyResult<Vec<String>> {
    let moves = database.moves()?;
    Ok((0..moves.count()).filter_map(|step| moves.name(step)).collect())
}

/// The successors' states, parents, moves and costs. `first` is the first state's row, and parents count from it.
#[pyfunction]
pub fn successors<'py>(
    python: Python<'py>,
    database: &Database,
    states: &[u8],
    first: u32,
) -> PyResult<[Bound<'py, PyBytes>; 4]> {
    let moves = database.moves()?;
    let mut found = Successors::default();
    python.detach(|| moves.successors(states, &mut found)).map_err(|fault| errors::of_row(first as usize, fault))?;
    for parent in &mut found.parents {
        *parent += first;
    }
    let words = |words: &[u32]| batch::words(python, words);
    Ok([PyBytes::new(python, &found.states), words(&found.parents), words(&found.moves), words(&found.costs)])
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
