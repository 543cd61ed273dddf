//! Opens a store's databases, through the core's checks.

use pdbforge_core::format::Manifest;
use pdbforge_core::{Database, ErrorKind, Id, Result, check_headers, check_manifest};

use crate::files::Blame;
use crate::object::Object;
use crate::resolver::Resolver;
use crate::store::Store;

/// How often an opening starts again because a file has gone.
const RETRIES: usize = 4;

impl Store {
    /// Opens the database that a name, `name@id-prefix` or an id prefix stands for.
    pub fn open(&self, reference: &str) -> Result<Database> {
        let attempt = || self.database(self.find(reference)?.id);
        // The name may move on meanwhile, and a collector take the version that it had.
        for _ in 0..RETRIES {
            match attempt() {
                Err(error) if error.kind() == ErrorKind::Missing => {}
                settled => return settled,
            }
        }
        attempt()
    }

    /// Opens the database with this id.
    pub fn database(&self, id: Id) -> Result<Database> {
        let manifest = self.manifest(id)?;
        let residence = self.residence(&manifest.distinct_tables());
        Database::new(&manifest, |table| self.table_with(table, residence)).at(&self.path(Object::Manifest(id)))
    }

    /// Reads a manifest, and holds it and its tables' headers to every rule of a spec.
    pub fn checked_manifest(&self, id: Id) -> Result<Manifest> {
        let manifest = self.manifest(id)?;
        self.check_headers(&manifest).at(&self.path(Object::Manifest(id)))?;
        Ok(manifest)
    }

    /// Refuses a manifest that would not make an admissible heuristic of the store's tables.
    pub(crate) fn check_headers(&self, manifest: &Manifest) -> Result<()> {
        check_manifest(manifest)?;
        let mut headers = Vec::new();
        for &table in &manifest.tables {
            headers.push(self.claimed_header(table)?);
        }
        check_headers(manifest, &Vec::from_iter(&headers))
    }
}
