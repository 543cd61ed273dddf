//! Manifests and tables whose hashes are right, so that the checks behind the hash are reached.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use pdbforge::solve::random_states;
use pdbforge_core::format::{Manifest, Packed};
use pdbforge_core::threads::OneThread;
use pdbforge_core::{Database, Error, ErrorKind, Id, Table};
use pdbforge_store::{Resolver, Store};

/// The frozen stores' databases, by name.
pub static FROZEN: LazyLock<BTreeMap<String, (Manifest, Database)>> = LazyLock::new(|| {
    let mut frozen = BTreeMap::new();
    for folder in ["store", "store-2", "store-3"] {
        let store =
            Store::new(format!("{}/../crates/loader/tests/{folder}", env!("CARGO_MANIFEST_DIR"))).in_memory(true);
        for found in store.find_all().unwrap() {
            frozen.insert(found.title(), (store.manifest(found.id).unwrap(), store.database(found.id).unwrap()));
        }
    }
    frozen
});

fn frozen_table(id: Id) -> Result<Table, Error> {
    let table = FROZEN.values().flat_map(|(_, database)| database.tables()).find(|table| table.id() == id);
    table.cloned().ok_or_else(|| Error::new(ErrorKind::Missing, "no such table"))
}

fn exercise(database: &Database) {
    let _ = database.estimate(&vec![1; database.goal().len()]);
    let _ = database.estimate_many(&random_states(database, 1, 3).unwrap(), &mut [0; 3]);
}

pub fn manifest(bytes: &[u8]) {
    let Ok(manifest) = Manifest::parse(bytes, Id::of(bytes)) else { return };
    if let Ok(database) = Database::new(&manifest, frozen_table) {
        pdbforge::describe(&manifest).unwrap();
        exercise(&database);
    }
}

/// A table, packed or not, after the 64 digits of the id that it stands in for.
pub fn table(bytes: &[u8]) {
    let Some((digits, content)) = bytes.split_at_checked(64) else { return };
    let Ok(id) = String::from_utf8_lossy(digits).parse() else { return };
    if Packed::starts(content) {
        let _ = Packed::parse(content, id).and_then(|packed| packed.check_content(&OneThread));
        return;
    }
    let Ok(forged) = Table::unchecked(content.to_vec(), id) else { return };
    let Some((manifest, _)) = FROZEN.values().find(|(manifest, _)| manifest.tables.contains(&id)) else { return };
    let get_table = |wanted| if wanted == id { Ok(forged.clone()) } else { frozen_table(wanted) };
    if let Ok(database) = Database::new(manifest, get_table) {
        exercise(&database);
    }
}
