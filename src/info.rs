//! All that can be told of a stored database without unpacking it.

use pdbforge_store::{Found, Store, TableFacts};

use crate::description::Description;
use crate::error::Result;
use crate::inspect::describe;
use crate::spec::Spec;

/// What `pdbforge info` shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Info {
    /// Its name and id.
    pub found: Found,
    /// The `description` in its spec.
    pub remark: Option<String>,
    /// Its kind of problem.
    pub kind: String,
    /// Its problem, method and partitions.
    pub description: Description,
    /// Each group's table.
    pub tables: Vec<TableFacts>,
}

impl Info {
    /// Reads a database's manifest and its tables' headers, and checks them.
    pub fn read(store: &Store, found: Found) -> Result<Self> {
        let manifest = store.checked_manifest(found.id)?;
        let description = describe(&manifest)?;
        let mut tables = Vec::new();
        for &id in &manifest.tables {
            tables.push(store.facts(id)?);
        }
        let remark = store.spec_of(&found)?.and_then(|text| Spec::description_in(&text));
        Ok(Self { found, remark, kind: manifest.kind, description, tables })
    }
}
