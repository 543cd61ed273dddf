//! Draws states at random. They lie end to end.

use pdbforge::solve::{random_states, scrambles};
use pyo3::prelude::*;

use crate::control::Control;
use crate::database::Database;
use crate::errors;

#[pyfunction]
pub fn random(python: Python<'_>, database: &Database, seed: u64, count: usize) -> PyResult<Vec<u8>> {
    python.detach(|| random_states(database.inner.as_ref(), seed, count)).map_err(errors::of_solver)
}

/// After a request to stop, it gives those so far.
#[pyfunction]
pub fn scramble(
    python: Python<'_>,
    control: &Control,
    database: &Database,
    length: u32,
    count: usize,
    seed: u64,
) -> PyResult<Vec<u8>> {
    python.detach(|| {
        let walks = scrambles(database.inner.as_ref(), length, seed).map_err(errors::of_solver)?;
        let mut states = Vec::new();
        states
            .try_reserve_exact(count.saturating_mul(database.inner.goal().len()))
            .map_err(|_| errors::too_many(count))?;
        for state in walks.take(count).take_while(|_| !control.is_stopped()) {
            states.extend(state);
        }
        Ok(states)
    })
}

#[pyfunction]
pub fn sample(
    python: Python<'_>,
    control: &Control,
    database: &Database,
    depth: u32,
    count: usize,
    seed: u64,
) -> PyResult<Vec<u8>> {
    let draw = || pdbforge::sample(&database.inner, depth, count, seed);
    python.detach(|| control.on_threads(draw))?.map_err(errors::of_library)
}
