use std::fs;

use pdbforge_loader::Id;
use pdbforge_loader::internal::{Catalogue, Object};
use serde_json::json;

use super::Session;
use crate::error::{Error, Result};
use crate::forge::Watcher;
use crate::store::Store;
use crate::{spec, units};

/// List the store's databases
#[derive(clap::Args)]
pub struct Args {
    /// Add each name's earlier versions, newest first
    #[arg(long)]
    all: bool,
}

impl Args {
    pub fn run(self, Session { store, console, .. }: &Session<'_>) -> Result<()> {
        let (mut rows, mut unreadable) = (Vec::new(), 0);
        for name in store.shelf.names()? {
            let lock = store.shelf.lock(&name).inspect_err(|error| console.error(error));
            unreadable += usize::from(lock.is_err());
            let versions =
                lock.iter().flatten().flat_map(|lock| lock.versions()).take(if self.all { usize::MAX } else { 1 });
            for (age, &id) in versions.enumerate() {
                let size = stored_bytes(store, id);
                let description = store.spec_text(id).and_then(|text| spec::description(&text));
                rows.push((
                    json!({"name": name, "id": id.to_string(), "current": age == 0, "stored_bytes": size, "description": description}),
                    [
                        if age == 0 { name.clone() } else { format!("{name}@{id:.12}") },
                        format!("{id:.12}"),
                        size.map_or_else(|| "not built".to_owned(), units::bytes),
                        description.unwrap_or_default().replace('\n', " "),
                    ],
                ));
            }
        }
        if rows.is_empty() {
            console.note(&format!("there are no databases in {}", store.shelf.place()));
        }
        console.table(["name", "id", ">stored", "description"], rows)?;
        match unreadable {
            0 => Ok(()),
            _ => Err(Error::Failed(format!("{} could not be read", units::counted(unreadable, "lock file")))),
        }
    }
}

/// The size of a database's tables, if the store has them all.
fn stored_bytes(store: &Store, id: Id) -> Option<u64> {
    let size = |table| fs::metadata(store.shelf.path(Object::Table(table))).ok().map(|file| file.len());
    store.shelf.manifest(id).ok()?.distinct_tables().into_iter().map(size).sum()
}
