//! Checks databases against their ids, and proves their values.

use std::collections::BTreeMap;

use pdbforge_core::format::Manifest;
use pdbforge_core::{Id, Table, Unwatched};
use pdbforge_store::{Object, Store};

use crate::error::{Error, Result};
use crate::kinds;
use crate::machine::free_memory;
use crate::watcher::Watcher;

/// Checks a store's databases, and each table only once.
pub struct Verifier<'a> {
    store: &'a Store,
    deep: bool,
    watcher: &'a dyn Watcher,
    /// Each table's faults.
    checked: BTreeMap<Id, Vec<Error>>,
}

impl<'a> Verifier<'a> {
    /// Checks every byte against the ids, and that each database opens.
    pub fn new(store: &'a Store) -> Self {
        Self { store, deep: false, watcher: &Unwatched, checked: BTreeMap::new() }
    }

    /// Also proves every value by a plain search, which is far slower than building. The store then counts
    /// those tables as its own.
    #[must_use]
    pub fn deep(self, deep: bool) -> Self {
        Self { deep, checked: BTreeMap::new(), ..self }
    }

    /// Tells `watcher` how each proof goes.
    #[must_use]
    pub fn watcher(self, watcher: &'a dyn Watcher) -> Self {
        Self { watcher, ..self }
    }

    /// All that is wrong with a database.
    pub fn faults(&mut self, id: Id) -> Vec<Error> {
        let manifest = match self.store.manifest(id) {
            Ok(manifest) => manifest,
            Err(fault) => return vec![fault.into()],
        };
        let (loaded, opening_fault) = self.open(id, &manifest);

        let mut faults = Vec::new();
        for (number, &table) in manifest.tables.iter().enumerate() {
            if manifest.tables[..number].contains(&table) {
                continue;
            }
            if let Some(known) = self.checked.get(&table) {
                faults.extend(known.iter().cloned());
                continue;
            }
            let mut found = self.check_bytes(table);
            if let Some(so_far) = loaded.get(..=number) {
                found.extend(self.prove(&manifest, so_far).err());
            }
            // A proof may rest on the tables before it, so it counts elsewhere only if those are right.
            if opening_fault.is_none() && faults.is_empty() {
                self.remember(table, &found);
            }
            faults.extend(found);
        }
        if faults.is_empty() {
            faults.extend(opening_fault.map(Error::from));
        }
        if faults.is_empty() && !self.deep {
            faults.extend(self.open_checked(id, &manifest).err());
        }
        faults
    }

    /// Opens a database whose bytes have been checked, so that whatever a solver would refuse is found. Its tables are
    /// unpacked into the store only if they are too large for memory.
    fn open_checked(&self, id: Id, manifest: &Manifest) -> Result<()> {
        let mut bytes = 0_u64;
        for table in manifest.distinct_tables() {
            bytes = bytes.saturating_add(self.store.claimed_header(table)?.table_bytes());
        }
        let mut store = self.store.clone().verify(false);
        if bytes <= free_memory() / 2 {
            store = store.in_memory(true);
        }
        store.database(id)?;
        Ok(())
    }

    /// The tables that are to be proved, and what keeps the database from opening.
    fn open(&self, id: Id, manifest: &Manifest) -> (Vec<Table>, Option<pdbforge_core::Error>) {
        let fault = self.store.checked_manifest(id).err();
        if fault.is_some() || !self.deep {
            return (Vec::new(), fault);
        }
        let store = self.store.clone().in_memory(true);
        match store.database(id) {
            Ok(database) => (database.tables().to_vec(), None),
            // A proof may yet say which table keeps it from opening.
            Err(fault) => (manifest.tables.iter().map_while(|&table| store.table(table).ok()).collect(), Some(fault)),
        }
    }

    fn check_bytes(&self, table: Id) -> Vec<Error> {
        let results = [self.store.check_stored(table), self.store.check_unpacked(table)];
        results.into_iter().filter_map(Result::err).map(Error::from).collect()
    }

    /// Proves the last of a database's first `tables`.
    fn prove(&self, manifest: &Manifest, tables: &[Table]) -> Result<()> {
        let id = tables[tables.len() - 1].id();
        let path = self.store.path(Object::Table(id));
        let proved = kinds::of_manifest(manifest)?.prove(manifest, tables, &*self.watcher.proof(id));
        proved.map_err(|fault| Error::new(fault.kind(), format!("{}: {fault}", path.display())))
    }

    fn remember(&mut self, table: Id, faults: &[Error]) {
        self.checked.insert(table, faults.to_vec());
        if self.deep && faults.is_empty() {
            // A store that cannot be written has nowhere to note it.
            let _ = self.store.mark_proved(table);
        }
    }
}
