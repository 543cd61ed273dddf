//! The search for better groups.

use std::num::NonZero;
use std::time::Duration;

use pdbforge::{Aim, Tuner};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::control::Control;
use crate::database::Database;
use crate::errors;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    name: String,
    aim: String,
    size: Option<u64>,
    partitions: Option<NonZero<usize>>,
    time_limit: Option<Duration>,
    work: Option<u64>,
    seed: u64,
}

#[derive(IntoPyObject)]
pub struct TunedFields {
    name: String,
    spec: String,
    changed: bool,
    ratio: Option<f64>,
    ratio_error: Option<f64>,
    basis: Option<&'static str>,
    bytes: u64,
    tried: u64,
}

#[pyfunction]
pub fn tune(
    python: Python<'_>,
    control: &Control,
    database: &Database,
    reference: &str,
    settings: Settings,
) -> PyResult<TunedFields> {
    let Some(aim) = Aim::named(&settings.aim) else {
        return Err(PyValueError::new_err(format!("the aim is \"time\" or \"nodes\", not {:?}", settings.aim)));
    };
    let mut tuner = Tuner::new().aim(aim).seed(settings.seed).watcher(control).stop_flag(control.stop_flag.clone());
    if let Some(size) = settings.size {
        tuner = tuner.size(size);
    }
    if let Some(partitions) = settings.partitions {
        tuner = tuner.partitions(partitions.get());
    }
    if let Some(time_limit) = settings.time_limit {
        tuner = tuner.time_limit(time_limit);
    }
    if let Some(work) = settings.work {
        tuner = tuner.work(work);
    }
    let tuned = python.detach(|| control.on_threads(|| tuner.tune(&database.store, reference, &settings.name)))?;
    let tuned = tuned.map_err(errors::of_library)?;
    Ok(TunedFields {
        name: settings.name,
        spec: tuned.spec.text().to_owned(),
        changed: tuned.groups.is_some(),
        ratio: tuned.gain.map(|gain| gain.ratio),
        ratio_error: tuned.gain.map(|gain| gain.error),
        basis: tuned.gain.map(|gain| gain.basis.name()),
        bytes: tuned.bytes,
        tried: tuned.tried,
    })
}
