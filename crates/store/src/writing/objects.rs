//! Writes a store's small objects, and clears away damaged copies.

use std::fs::File;

use pdbforge_core::format::Manifest;
use pdbforge_core::{Id, Result};

use super::disk::remove_if_there;
use crate::draft::Draft;
use crate::files::{Blame, read_at_most, shows_damage};
use crate::object::Object;
use crate::resolver::{Resolver, may_have_version};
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

    /// Keeps the spec that a database is built from under `name`, and leaves every other name its own. Pin the id first.
    pub fn put_spec(&self, name: &str, id: Id, text: &[u8]) -> Result<()> {
        let common = Object::Spec(id);
        let own = Object::spec_of_name(name, id);
        if !self.has(common, text) {
            if self.path(common).exists() && self.has_other_name(id, name)? {
                return self.put(own, text);
            }
            self.put(common, text)?;
        }
        if self.path(own).exists() { self.put(own, text) } else { Ok(()) }
    }

    /// Whether a database is a version of a name other than this one.
    pub(crate) fn has_other_name(&self, id: Id, name: &str) -> Result<bool> {
        Ok(self.names()?.iter().any(|other| other != name && may_have_version(self, other, id)))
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
    pub(crate) fn put(&self, object: Object, content: &[u8]) -> Result<()> {
        if self.has(object, content) {
            return Ok(());
        }
        let path = self.path(object);
        Draft::write(&path, content).at(&path)
    }

    fn has(&self, object: Object, content: &[u8]) -> bool {
        let Ok(file) = File::open(self.path(object)) else { return false };
        read_at_most(file, content.len() as u64).is_ok_and(|old| old == content)
    }
}
