use std::collections::BTreeMap;

use pdbforge_loader::Id;
use pdbforge_loader::internal::{Catalogue, Object};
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
        let (store, mut faults) = (&session.store, Vec::new());
        let tables = match store.shelf.manifest(id) {
            Ok(manifest) => manifest.tables,
            Err(fault) => return vec![fault.to_string()],
        };
        let database = self.deep.then(|| store.options.clone().in_memory(true).open_id(&store.shelf, id));
        for (number, &table) in tables.iter().enumerate().filter(|&(number, table)| !tables[..number].contains(table)) {
            let check = || {
                let proof = database.iter().flatten().map(|database| {
                    let proved = prove::table(
                        &database.tables()[..=number],
                        &session.console.progress(format!("table {table:.12}")),
                    );
                    proved.map_err(|fault| {
                        Error::Failed(format!("{}: {fault}", store.shelf.path(Object::Table(table)).display()))
                    })
                });
                let results = [store.check_stored(table), store.check_unpacked(table)].into_iter().chain(proof);
                results.filter_map(|result| Some(result.err()?.to_string())).collect::<Vec<_>>()
            };
            match &database {
                // What could not be proved here may yet be, as part of a database that opens.
                Some(Err(_)) => faults.extend(check()),
                _ => faults.extend(checked.entry(table).or_insert_with(check).iter().cloned()),
            }
        }
        if let (Some(Err(fault)), true) = (database, faults.is_empty()) {
            faults.push(fault.to_string());
        }
        faults
    }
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
