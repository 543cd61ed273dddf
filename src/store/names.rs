//! Changes to lock files, which never forget a version.

use std::fs;

use pdbforge_loader::internal::{Catalogue, Lock};
use pdbforge_loader::{ErrorKind, Id};

use super::{Store, put};
use crate::error::{OnFile, Result};

impl Store {
    /// Makes `id` the current version of `name`. All of its files must be in the store already.
    pub fn set_name(&self, name: &str, id: Id) -> Result<()> {
        let earlier = match self.shelf.lock(name) {
            Ok(Some(lock)) if lock.current() == id => return Ok(()),
            Ok(lock) => lock.map(|lock| lock.versions().to_vec()).unwrap_or_default(),
            Err(error) if error.kind() == ErrorKind::Damaged => self.salvage(name)?,
            Err(error) => return Err(error.into()),
        };
        put(&self.shelf.lock_path(name), Lock::new(id, earlier).to_text().as_bytes())
    }

    /// Every id in a lock file that no longer reads as one, such as after a merge conflict.
    fn salvage(&self, name: &str) -> Result<Vec<Id>> {
        let path = self.shelf.lock_path(name);
        let bytes = fs::read(&path).on_file("read", &path)?;
        let text = pdbforge_solve::decode_text(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned());
        Ok(text.split(|c: char| !c.is_ascii_hexdigit()).filter_map(|word| word.parse().ok()).collect())
    }
}
