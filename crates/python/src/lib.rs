//! The native part of the Python module: the library and the command, with states as bytes. `python/pdbforge` adds
//! NumPy, types and docs.

mod batch;
mod building;
mod control;
mod database;
mod drawing;
mod errors;
mod generators;
mod growth;
mod info;
mod lookups;
mod moves;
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
        drawing::{random, sample, scramble},
        generators::spec_of_generators,
        growth::{StateSpace, growth},
        info::{info, info_html},
        lookups::{Lookups, Stickers, cost_layout, costs},
        moves::{Successors, apply, apply_each, move_names},
        solving::{parse, solve, solve_many},
        tuning::tune,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
