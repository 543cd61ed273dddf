//! `verify`: checks databases, and proves their values.

use pdbforge::{Id, Verifier};
use pdbforge_store::Resolver;
use serde_json::json;

use crate::error::{Error, Result};
use crate::session::Session;
use crate::units;

/// Check every byte of databases against their ids, and that they open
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
        let mut verifier = Verifier::new(&session.store).deep(self.deep).watcher(session.console);
        let mut failed = 0;
        for (name, id) in &subjects {
            let faults = match id {
                Ok(id) => verifier.faults(*id).iter().map(ToString::to_string).collect(),
                Err(fault) => vec![fault.to_string()],
            };
            report(session, name, id.as_ref().ok(), &faults)?;
            if !faults.is_empty() {
                failed += 1;
            }
        }
        if failed > 0 {
            return Err(Error::Failed(format!("{failed} of {} failed", units::counted(subjects.len(), "database"))));
        }
        Ok(())
    }

    fn named(&self, session: &Session<'_>) -> Result<Vec<Subject>> {
        let mut subjects = Vec::new();
        for reference in &self.references {
            let found = session.find_as_stored(reference)?;
            subjects.push((found.title(), Ok(found.id)));
        }
        Ok(subjects)
    }
}

fn everything(Session { store, console, .. }: &Session<'_>) -> Result<Vec<Subject>> {
    let mut subjects = Vec::new();
    for name in store.names()? {
        match store.lock(&name) {
            Ok(None) => {}
            Ok(Some(lock)) => {
                if !store.is_built(lock.current()) {
                    console.note(&format!("{name} is not built"));
                }
                for &id in lock.versions() {
                    if store.is_built(id) {
                        subjects.push((name.clone(), Ok(id)));
                    }
                }
            }
            Err(fault) => subjects.push((name, Err(fault.into()))),
        }
    }
    if subjects.is_empty() {
        console.note(&format!("there is nothing to verify in {}", store.place()));
    }
    Ok(subjects)
}

fn report(session: &Session<'_>, name: &str, id: Option<&Id>, faults: &[String]) -> Result<()> {
    let version = id.map(|id| format!("@{id:.12}")).unwrap_or_default();
    let verdict = if faults.is_empty() { "ok" } else { "FAILED" };
    session.console.receipt(
        || json!({"name": name, "id": id.map(Id::to_string), "ok": faults.is_empty(), "errors": faults}),
        || format!("{name}{version}: {verdict}"),
    )?;
    for fault in faults {
        session.console.error(fault);
    }
    Ok(())
}
