//! The native part of the Python module: the library and the command, with states as bytes. `python/pdbforge` adds
//! NumPy, types and docs.

mod batch;
mod building;
mod control;
mod database;
mod errors;
mod generators;
mod growth;
mod info;
mod solving;
mod tuning;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command, and gives its exit status.
#[pyfunction]
fn command(python: Python<'_>, arguments: Vec<OsString>) -> u8 {
    python.detach(|| pdbforge_command::run_with(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        building::{Spec, build},
        command,
        control::Control,
        database::{Database, Table, fetch, open},
        generators::spec_of_generators,
        growth::{StateSpace, growth},
        info::{info, info_html},
        solving::{estimate_toward, parse, random, solve, solve_many},
        tuning::tune,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
