//! Specs, and building them.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::control::Control;
use crate::errors;

#[pyclass(frozen, module = "pdbforge._native")]
pub struct Spec(pdbforge::Spec);

#[pymethods]
impl Spec {
    /// A file's, or a shipped one.
    #[staticmethod]
    fn load(path: PathBuf) -> PyResult<Self> {
        pdbforge::Spec::load(path).map(Self).map_err(errors::of_library)
    }

    #[staticmethod]
    fn parse(name: &str, toml: &str) -> PyResult<Self> {
        pdbforge::Spec::parse(name, toml).map(Self).map_err(errors::of_library)
    }

    #[staticmethod]
    fn from_json(name: &str, json: &str) -> PyResult<Self> {
        let keys: serde_json::Value =
            serde_json::from_str(json).map_err(|cause| PyValueError::new_err(format!("{name}: {cause}")))?;
        pdbforge::Spec::from_value(name, &keys).map(Self).map_err(errors::of_library)
    }
}

/// Gives the database's `name@id`.
#[pyfunction]
pub fn build(
    python: Python<'_>,
    control: &Control,
    spec: &Spec,
    store: PathBuf,
    memory: Option<u64>,
    force: bool,
) -> PyResult<String> {
    let mut builder = control.builder().force(force);
    if let Some(bytes) = memory {
        builder = builder.memory(bytes);
    }
    let built = python.detach(|| builder.build(store, &spec.0)).map_err(errors::of_library)?;
    Ok(format!("{}@{}", built.name, built.id))
}
