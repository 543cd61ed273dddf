use std::collections::BTreeMap;

use pdbforge_loader::internal::{Catalogue, Object};
use pdbforge_loader::{Id, Table};
use serde_json::json;

use super::Session;
use crate::error::{Error, Result};
use crate::forge::Watcher;
use crate::{prove, units};

/// Check every byte of databases against their ids
#[derive(clap::Args)]
pub struct Args {
    /// The databases [default: every version of every name that is built]
    #[arg(value_name = "REF")]
    references: Vec<String>,

    /// Also prove every value from the problem's own moves, by a plain search; far slower than building
    #[arg(long)]
    deep: bool,
}

/// A name, and the id that it stands for or why that is not known.
type Subject = (String, Result<Id>);

impl Args {
    pub fn run(self, session: &Session<'_>) -> Result<()> {
        let subjects = if self.references.is_empty() { everything(session)? } else { self.named(session)? };
        let (mut checked, mut failed) = (BTreeMap::new(), 0);
        for (name, id) in &subjects {
            let faults =
                id.as_ref().map_or_else(|fault| vec![fault.to_string()], |&id| self.faults(session, id, &mut checked));
            let id = id.as_ref().ok();
            failed += usize::from(!faults.is_empty());
            session.console.receipt(
                || json!({"name": name, "id": id.map(Id::to_string), "ok": faults.is_empty(), "errors": faults}),
                || {
                    format!(
                        "{name}{}: {}",
                        id.map(|id| format!("@{id:.12}")).unwrap_or_default(),
                        if faults.is_empty() { "ok" } else { "FAILED" }
                    )
                },
            )?;
            faults.iter().for_each(|fault| session.console.error(fault));
        }
        match failed {
            0 => Ok(()),
            _ => Err(Error::Failed(format!("{failed} of {} failed", units::counted(subjects.len(), "database")))),
        }
    }

    fn named(&self, session: &Session<'_>) -> Result<Vec<Subject>> {
        self.references
            .iter()
            .map(|reference| session.find(reference).map(|found| (found.title(), Ok(found.id))))
            .collect()
    }

    /// All that is wrong with a database. `checked` remembers each table's faults.
    fn faults(&self, session: &Session<'_>, id: Id, checked: &mut BTreeMap<Id, Vec<String>>) -> Vec<String> {
        let store = &session.store;
        let tables = match store.shelf.manifest(id) {
            Ok(manifest) => manifest.tables,
            Err(fault) => return vec![fault.to_string()],
        };
        let mut opening_fault = store.shelf.checked_manifest(id).err();
        let mut loaded = Vec::new();
        if self.deep && opening_fault.is_none() {
            let options = store.options.clone().in_memory(true);
            match options.open_id(&store.shelf, id) {
                Ok(database) => loaded = database.tables().to_vec(),
                Err(fault) => {
                    // A proof may yet say which table keeps it from opening.
                    loaded = tables.iter().map_while(|&table| store.shelf.table(table, &options).ok()).collect();
                    opening_fault = Some(fault);
                }
            }
        }

        let mut faults = Vec::new();
        for (number, &table) in tables.iter().enumerate() {
            if tables[..number].contains(&table) {
                continue;
            }
            if let Some(known) = checked.get(&table) {
                faults.extend(known.iter().cloned());
                continue;
            }
            let mut results = vec![store.check_stored(table), store.check_unpacked(table)];
            if let Some(so_far) = loaded.get(..=number) {
                results.push(prove(session, so_far));
            }
            let found: Vec<String> =
                results.into_iter().filter_map(Result::err).map(|fault| fault.to_string()).collect();
            // A proof may rest on the tables before it, so it counts for other databases only if those are right.
            if opening_fault.is_none() && faults.is_empty() {
                checked.insert(table, found.clone());
                if self.deep && found.is_empty() {
                    // A store that cannot be written has nowhere to note it.
                    let _ = store.shelf.mark_proved(table);
                }
            }
            faults.extend(found);
        }
        if faults.is_empty() {
            faults.extend(opening_fault.map(|fault| fault.to_string()));
        }
        faults
    }
}

/// Proves the last of a database's first `tables`.
fn prove(session: &Session<'_>, tables: &[Table]) -> Result<()> {
    let id = tables[tables.len() - 1].id();
    let path = session.store.shelf.path(Object::Table(id));
    let progress = session.console.progress(format!("table {id:.12}"));
    prove::table(tables, &progress).map_err(|fault| Error::Failed(format!("{}: {fault}", path.display())))
}

fn everything(Session { store, console, .. }: &Session<'_>) -> Result<Vec<Subject>> {
    let mut subjects = Vec::new();
    for name in store.shelf.names()? {
        match store.shelf.lock(&name) {
            Ok(None) => {}
            Ok(Some(lock)) => {
                if !store.is_built(lock.current()) {
                    console.note(&format!("{name} is not built"));
                }
                subjects
                    .extend(lock.versions().iter().filter(|&&id| store.is_built(id)).map(|&id| (name.clone(), Ok(id))));
            }
            Err(fault) => subjects.push((name, Err(fault.into()))),
        }
    }
    if subjects.is_empty() {
        console.note(&format!("there is nothing to verify in {}", store.shelf.place()));
    }
    Ok(subjects)
}
