//! Which spec a name was built from.
//!
//! Specs that differ only in their stages, descriptions or comments build one database, so several names may have one
//! id. `ID.toml` serves each of those names that has no spec of its own, and so it is replaced only while the id has a
//! single name.

use std::io::Read;

use pdbforge_core::{ErrorKind, Result};

use crate::files::Blame;
use crate::object::Object;
use crate::resolver::Found;
use crate::store::Store;

impl Store {
    /// The text of the spec that a database was built from under its name, if the store has it.
    pub fn spec_of(&self, found: &Found) -> Result<Option<String>> {
        if let Some(name) = &found.name
            && let Some(text) = self.text(Object::spec_of_name(name, found.id))?
        {
            return Ok(Some(text));
        }
        self.text(Object::Spec(found.id))
    }

    fn text(&self, object: Object) -> Result<Option<String>> {
        let mut file = match self.open_object(object) {
            Err(error) if error.kind() == ErrorKind::Missing => return Ok(None),
            file => file?,
        };
        let mut text = String::new();
        file.read_to_string(&mut text).at(&self.path(object))?;
        Ok(Some(text))
    }
}
