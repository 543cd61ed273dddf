//! `list`: the store's databases.

use pdbforge::{Id, Spec};
use pdbforge_store::{Found, Resolver, Store};
use serde_json::{Value, json};

use crate::console::Console;
use crate::error::{Error, Result};
use crate::session::Session;
use crate::units;

/// List the store's databases
#[derive(clap::Args)]
pub struct Args {
    /// Add each name's earlier versions, newest first
    #[arg(long)]
    all: bool,
}

impl Args {
    pub fn run(self, Session { store, console, .. }: &Session<'_>) -> Result<()> {
        let mut rows = Vec::new();
        let mut unreadable = 0;
        for name in store.names()? {
            match store.lock(&name) {
                Ok(Some(lock)) => {
                    rows.push(row(store, console, &name, lock.current(), true));
                    if self.all {
                        rows.extend(lock.versions()[1..].iter().map(|&id| row(store, console, &name, id, false)));
                    }
                }
                Ok(None) => {}
                Err(error) => {
                    console.error(&error);
                    unreadable += 1;
                }
            }
        }
        if rows.is_empty() {
            console.note(&format!("there are no databases in {}", store.place()));
        }
        console.table(["name", "id", ">stored", "description"], rows)?;
        match unreadable {
            0 => Ok(()),
            _ => Err(Error::Failed(format!("{} could not be read", units::counted(unreadable, "lock file")))),
        }
    }
}

fn row(store: &Store, console: &Console, name: &str, id: Id, is_current: bool) -> (Value, [String; 4]) {
    let size = store.stored_bytes(id);
    // One spec that cannot be read does not keep the others from being listed.
    let spec = store.spec_of(&Found { name: Some(name.to_owned()), id }).unwrap_or_else(|error| {
        console.note(&format!("{name} is listed without its description: {error}"));
        None
    });
    let description = spec.and_then(|text| Spec::description_in(&text));
    let object = json!({
        "name": name,
        "id": id.to_string(),
        "current": is_current,
        "stored_bytes": size,
        "description": description,
    });
    let cells = [
        if is_current { name.to_owned() } else { format!("{name}@{id:.12}") },
        format!("{id:.12}"),
        size.map_or_else(|| "not built".to_owned(), units::bytes),
        description.unwrap_or_default().replace('\n', " "),
    ];
    (object, cells)
}
