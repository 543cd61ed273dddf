//! The list from which the playground offers databases. The page itself is in `js/playground`.

use pdbforge_core::Id;
use pdbforge_core::weighted::Layout;
use pdbforge_store::publish::Entry;
use serde_json::{Value, json};

use super::unpacked_bytes;
use crate::description::Description;
use crate::spec::Spec;

pub const PAGE: &str = "playground.html";
pub const LIST: &str = "playground.json";

pub fn list(entries: &[(&Entry, Description)]) -> String {
    let mut databases = Vec::new();
    for (entry, description) in entries {
        let tables = Vec::from_iter(entry.manifest.distinct_tables().iter().map(Id::to_string));
        databases.push(json!({
            "name": entry.name,
            "id": entry.versions[0].id.to_string(),
            "kind": entry.manifest.kind,
            "has_costs": Layout::kind_in(&entry.manifest.body).is_some(),
            "problem": description.problem,
            "description": entry.spec.as_deref().and_then(Spec::description_in),
            "stored_bytes": entry.versions[0].stored_bytes,
            "bytes": unpacked_bytes(entry),
            "tables": tables,
        }));
    }
    format!("{:#}\n", Value::Array(databases))
}
