//! Puzzles that are given as permutations of stickers.

use pdbforge_read::faults::Fault;
use pdbforge_read::permutation::generators::{Generated, from_lists};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors;

/// What `as_lists` in `_generators.py` gives.
#[derive(FromPyObject)]
pub struct Lists {
    pub generators: Vec<(String, Vec<usize>)>,
    pub goal: Option<Vec<String>>,
}

impl Lists {
    /// Finds the pieces.
    pub fn generated(&self) -> PyResult<Generated> {
        from_lists(&self.generators, self.goal.as_deref()).map_err(refusal)
    }
}

fn refusal(fault: Fault) -> PyErr {
    PyValueError::new_err(fault.to_string())
}

/// The text of a spec whose groups fit `memory`, and any notes.
#[pyfunction]
pub fn spec_of_generators(python: Python<'_>, lists: Lists, memory: u64) -> PyResult<(String, Vec<String>)> {
    python.detach(|| {
        let definition = lists.generated()?.into_definition().map_err(refusal)?;
        let spec = pdbforge::Spec::imported("generators", &definition, memory).map_err(errors::of_library)?;
        Ok((spec.text().to_owned(), definition.notes))
    })
}
