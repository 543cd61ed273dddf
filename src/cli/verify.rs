use std::collections::BTreeMap;

use pdbforge_loader::Id;
use pdbforge_loader::internal::Catalogue;
use serde_json::json;

use super::Session;
use super::session::Found;
use crate::error::{Error, Result};
use crate::forge::Watcher;
use crate::units;

/// Check every byte of databases against their ids
#[derive(clap::Args)]
pub struct Args {
    /// The databases [default: every name]
    #[arg(value_name = "REF")]
    references: Vec<String>,
}

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let references = if self.references.is_empty() { session.store.shelf.names()? } else { self.references };
        if references.is_empty() {
            session.console.note(&format!("there are no databases in {}", session.store.shelf.place()));
        }
        let (mut checked, mut failed) = (BTreeMap::new(), 0);
        for reference in &references {
            let (name, id, faults) = match session.find(reference) {
                Ok(found) => (found.title(), Some(found.id), faults(session, &found, &mut checked)),
                Err(Error::Failed(fault)) => (reference.clone(), None, vec![fault]),
                Err(error) => return Err(error),
            };
            failed += usize::from(!faults.is_empty());
            session.console.result(
                || json!({"name": name, "id": id.map(|id| id.to_string()), "ok": faults.is_empty(), "errors": faults}),
                || format!("{name}: {}", if faults.is_empty() { "ok" } else { "FAILED" }),
            )?;
            session.console.flush()?;
            faults.iter().for_each(|fault| session.console.error(fault));
        }
        match failed {
            0 => Ok(()),
            _ => Err(Error::Failed(format!("{failed} of {} failed", units::counted(references.len(), "database")))),
        }
    }
}

/// All that is wrong with a database's files. `checked` remembers each table's faults.
fn faults(Session { store, .. }: &Session<'_>, found: &Found, checked: &mut BTreeMap<Id, Vec<String>>) -> Vec<String> {
    let tables = match store.shelf.manifest(found.id) {
        Ok(manifest) => manifest.distinct_tables(),
        Err(fault) => return vec![fault.to_string()],
    };
    let check = |id| {
        [store.check_stored(id), store.check_unpacked(id)]
            .into_iter()
            .filter_map(|result| Some(result.err()?.to_string()))
            .collect()
    };
    tables.into_iter().flat_map(|id| checked.entry(id).or_insert_with(|| check(id)).clone()).collect()
}
