//! Writes a store's small objects, and clears away damaged copies.

use std::fs::File;

use pdbforge_core::format::Manifest;
use pdbforge_core::{Id, Result};

use super::disk::remove_if_there;
use crate::draft::Draft;
use crate::files::{Blame, read_at_most, shows_damage};
use crate::object::Object;
use crate::store::Store;

impl Store {
    /// Adds a database whose tables are all there, with the text of its spec. Pin its id first.
    pub fn put_database(&self, manifest: &Manifest, spec: Option<&[u8]>) -> Result<()> {
        let id = manifest.id();
        if let Some(spec) = spec {
            // The spec is only a note, which a store that is complete and read-only can do without.
            let _ = self.put(Object::Spec(id), spec);
        }
        self.put(Object::Manifest(id), manifest.to_text().as_bytes())
    }

    /// Notes that a table comes from elsewhere, or is in doubt. Do so before it gets its name.
    pub fn mark_unproved(&self, id: Id) -> Result<()> {
        self.put(Object::Unproved(id), &[])
    }

    /// Notes that a table has been computed or proved here.
    pub fn mark_proved(&self, id: Id) -> Result<()> {
        let mark = self.path(Object::Unproved(id));
        if mark.exists() { remove_if_there(&mark) } else { Ok(()) }
    }

    /// Removes a table's unpacked copy if it is damaged, and says whether it was.
    pub fn mend_unpacked(&self, id: Id) -> Result<bool> {
        if !self.check_unpacked(id).is_err_and(|error| shows_damage(&error)) {
            return Ok(false);
        }
        remove_if_there(&self.unpacked_path(id))?;
        Ok(true)
    }

    /// Gives a small object this content, unless it has it.
    fn put(&self, object: Object, content: &[u8]) -> Result<()> {
        let path = self.path(object);
        if let Ok(file) = File::open(&path)
            && read_at_most(file, content.len() as u64).is_ok_and(|old| old == content)
        {
            return Ok(());
        }
        Draft::write(&path, content).at(&path)
    }
}
