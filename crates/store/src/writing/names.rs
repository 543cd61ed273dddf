//! Changes to lock files, of which none is lost to another that is made at the same time.
//!
//! A writer starts its draft, removes every other draft of the same lock file, reads the lock file,
//! and renames its draft over it. Of two writers that overlap, the later one removes the earlier
//! one's draft, whose rename then fails, and which starts again.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use pdbforge_core::format::Lock;
use pdbforge_core::{Error, ErrorKind, Id, Result};

use super::disk::remove_draft_if_there;
use super::pause::pause;
use crate::draft::Draft;
use crate::files::{Blame, file_names};
use crate::resolver::Resolver;
use crate::store::Store;
use crate::temporary::{DRAFT, Role, Temporary};

impl Store {
    /// Makes `id` the current version of `name`, and keeps the others. Its files must all be there.
    pub fn set_name(&self, name: &str, id: Id) -> Result<()> {
        pause("before-naming");
        if self.lock_path(name).exists() {
            refuse_alias(name, &self.names()?).at(self.root())?;
        }
        if let Ok(Some(lock)) = self.lock(name)
            && lock.current() == id
        {
            return Ok(());
        }
        self.update_name(name, |versions| Some(Lock::new(id, versions)))
    }

    /// Replaces a lock file with what `change` makes of its versions, if it makes anything.
    pub(super) fn update_name(&self, name: &str, change: impl Fn(Vec<Id>) -> Option<Lock>) -> Result<()> {
        self.update_file(&self.lock_path(name), name, || {
            Ok(change(self.versions_to_keep(name)?).map(|lock| lock.to_text().into_bytes()))
        })
    }

    /// Replaces the file at `path` with what `content` makes, if it makes anything. That is called again
    /// whenever a writer with the same `key` may have changed the file since it was last called.
    pub(crate) fn update_file(
        &self,
        path: &Path,
        key: &str,
        content: impl Fn() -> Result<Option<Vec<u8>>>,
    ) -> Result<()> {
        let prefix = format!("{:.16}.", Id::of(key.to_lowercase().as_bytes()));
        let mut attempt = 0;
        loop {
            let draft = Draft::named(self.root(), &prefix, DRAFT).at(path)?;
            self.remove_other_drafts(&prefix, &draft)?;
            let Some(content) = content()? else { return Ok(()) };
            draft.file().write_all(&content).at(path)?;
            match draft.keep(path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    attempt += 1;
                    std::thread::sleep(random_pause(attempt));
                }
                result => return result.at(path),
            }
        }
    }

    fn remove_other_drafts(&self, prefix: &str, own: &Draft) -> Result<()> {
        for name in file_names(self.root())? {
            let is_draft = Temporary::from_file_name(&name).is_some_and(|file| file.role == Role::Draft);
            let path = self.root().join(&name);
            if is_draft && name.starts_with(prefix) && path != own.path() {
                remove_draft_if_there(&path)?;
            }
        }
        Ok(())
    }

    /// A name's versions, even if its lock file has been garbled.
    fn versions_to_keep(&self, name: &str) -> Result<Vec<Id>> {
        match self.lock(name) {
            Ok(Some(lock)) => Ok(lock.versions().to_vec()),
            Ok(None) => Ok(Vec::new()),
            Err(error) if error.kind() == ErrorKind::Damaged => {
                let path = self.lock_path(name);
                Ok(Lock::salvage(&fs::read(&path).at(&path)?))
            }
            Err(error) => Err(error),
        }
    }
}

/// macOS and Windows take file names that differ only in letter case for one. There a name's lock file can open although
/// the folder `listed` it under another name, and changing it would move that other name.
fn refuse_alias(name: &str, listed: &[String]) -> Result<()> {
    let is_listed = listed.iter().any(|other| other == name);
    match listed.iter().find(|other| other.to_lowercase() == name.to_lowercase()) {
        Some(other) if !is_listed => {
            let cause = format!("this file system takes {name} for {other}, which it has; use that name, or a third");
            Err(Error::new(ErrorKind::Reference, cause))
        }
        _ => Ok(()),
    }
}

/// Longer with each attempt, so that rival writers fall out of step.
pub fn random_pause(attempt: u32) -> Duration {
    let longest = 10 << attempt.min(7);
    Duration::from_millis(RandomState::new().hash_one(attempt) % longest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_opens_anothers_lock_file_is_refused() {
        let listed = ["Cube".to_owned(), "tiles".to_owned(), "Tiles".to_owned()];
        assert!(refuse_alias("cube", &listed).unwrap_err().to_string().contains("takes cube for Cube"));
        assert!(["Cube", "tiles", "Tiles", "new"].iter().all(|name| refuse_alias(name, &listed).is_ok()));
    }
}
