//! What `pdbforge info` tells of a database.

use pdbforge::Info;
use pdbforge::store::{Resolver, Store};
use pyo3::prelude::*;

use crate::database::Database;
use crate::errors;

#[derive(IntoPyObject)]
pub struct InfoFields {
    name: Option<String>,
    id: String,
    description: Option<String>,
    kind: String,
    problem: String,
    method: String,
    tables: Vec<TableFields>,
}

#[derive(IntoPyObject)]
struct TableFields {
    id: String,
    group: String,
    encoding: String,
    entries: u64,
    bytes: u64,
    stored_bytes: u64,
    mean: f64,
    histogram: Vec<u64>,
    histogram_step: u32,
}

fn read(python: Python<'_>, database: &Database, reference: &str) -> PyResult<Info> {
    let store = Store::new(&database.store);
    python.detach(|| Info::read(&store, store.find(reference)?)).map_err(errors::of_library)
}

#[pyfunction]
pub fn info(python: Python<'_>, database: &Database, reference: &str) -> PyResult<InfoFields> {
    let Info { found, remark, kind, description, tables: all_facts, .. } = read(python, database, reference)?;
    let mut tables = Vec::new();
    for (group, facts) in description.tables.into_iter().zip(all_facts) {
        tables.push(TableFields {
            id: facts.id.to_string(),
            group,
            encoding: facts.header.encoding.name().to_owned(),
            entries: facts.header.entries,
            bytes: facts.header.table_bytes(),
            stored_bytes: facts.stored_bytes,
            mean: facts.header.mean(),
            histogram_step: facts.header.histogram_step(),
            histogram: facts.header.histogram,
        });
    }
    Ok(InfoFields {
        name: found.name,
        id: found.id.to_string(),
        description: remark,
        kind,
        problem: description.problem,
        method: description.method,
        tables,
    })
}

#[pyfunction]
pub fn info_html(python: Python<'_>, database: &Database, reference: &str) -> PyResult<String> {
    Ok(read(python, database, reference)?.to_html())
}
