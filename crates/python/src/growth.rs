//! Counts the states at each distance from the goal.

use std::path::PathBuf;

use pdbforge::Census;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::control::Control;
use crate::errors;
use crate::generators::Lists;

#[pyclass(frozen, module = "pdbforge._native")]
pub struct StateSpace(pdbforge::StateSpace);

#[pymethods]
impl StateSpace {
    #[staticmethod]
    fn open(
        python: Python<'_>,
        store: PathBuf,
        space: &str,
        puzzle: Option<&str>,
        goal: Option<&str>,
    ) -> PyResult<Self> {
        python.detach(|| pdbforge::StateSpace::open(store, space, puzzle, goal)).map(Self).map_err(errors::of_library)
    }

    /// That of a spec's keys.
    #[staticmethod]
    fn from_json(python: Python<'_>, json: &str) -> PyResult<Self> {
        let keys: serde_json::Value =
            serde_json::from_str(json).map_err(|cause| PyValueError::new_err(cause.to_string()))?;
        python.detach(|| pdbforge::StateSpace::from_value("the spec", &keys)).map(Self).map_err(errors::of_library)
    }

    /// That of a spec's text.
    #[staticmethod]
    fn parse(python: Python<'_>, name: &str, toml: &str) -> PyResult<Self> {
        python.detach(|| pdbforge::StateSpace::parse_spec(name, toml)).map(Self).map_err(errors::of_library)
    }

    #[staticmethod]
    fn from_lists(python: Python<'_>, lists: Lists) -> PyResult<Self> {
        let space = python.detach(|| pdbforge::StateSpace::from_generators(&lists.generators, lists.goal.as_deref()));
        space.map(Self).map_err(errors::of_library)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    depth: Option<u64>,
    farthest: usize,
    memory: Option<u64>,
    scratch: PathBuf,
    checkpoint: bool,
}

#[derive(IntoPyObject)]
pub struct GrowthFields {
    states: u64,
    counts: Vec<u64>,
    complete: bool,
    farthest: Vec<String>,
}

#[pyfunction]
pub fn growth(python: Python<'_>, control: &Control, space: &StateSpace, settings: Settings) -> PyResult<GrowthFields> {
    let mut builder = control.builder().scratch(settings.scratch).checkpoint(settings.checkpoint);
    if let Some(bytes) = settings.memory {
        builder = builder.memory(bytes);
    }
    let census = Census::new(builder).depth(settings.depth).farthest(settings.farthest);
    let growth = python.detach(|| census.run(&space.0)).map_err(errors::of_library)?;
    Ok(GrowthFields {
        states: growth.states(),
        counts: growth.counts,
        complete: growth.is_complete,
        farthest: growth.farthest,
    })
}
