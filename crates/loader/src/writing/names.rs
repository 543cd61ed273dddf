//! Changes to lock files, of which none is lost to another that is made at the same time.
//!
//! A writer starts its draft, removes every other draft of the same lock file, reads the lock file,
//! and renames its draft over it. Of two writers that overlap, the later one removes the earlier
//! one's draft, whose rename then fails, and which starts again.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{ErrorKind::NotFound, Write};
use std::time::Duration;

use super::{Draft, Role, Temporary};
use crate::error::Blame;
use crate::format::Lock;
use crate::reference::Catalogue;
use crate::shelf::{Shelf, file_names};
use crate::{ErrorKind, Id, Result};

/// Makes `id` the current version of `name`, and keeps the others. Its files must all be there.
pub fn set_name(shelf: &Shelf, name: &str, id: Id) -> Result<()> {
    if shelf.lock(name).is_ok_and(|lock| lock.is_some_and(|lock| lock.current() == id)) {
        return Ok(());
    }
    update_name(shelf, name, |versions| Some(Lock::new(id, versions)))
}

/// Replaces a lock file with what `change` makes of its versions, if it makes anything.
pub fn update_name(shelf: &Shelf, name: &str, change: impl Fn(Vec<Id>) -> Option<Lock>) -> Result<()> {
    let (path, prefix) = (shelf.lock_path(name), format!("{:.16}.", Id::of(name.to_lowercase().as_bytes())));
    for attempt in 1.. {
        let draft = Draft::named(shelf.root(), &prefix, Draft::EXTENSION).at(&path)?;
        for rival in file_names(shelf.root())?.iter().filter(|file| {
            file.starts_with(&prefix) && Temporary::from_file_name(file).is_some_and(|file| file.role == Role::Draft)
        }) {
            match Some(shelf.root().join(rival)).filter(|rival| rival != draft.path()).map(fs::remove_file) {
                Some(Err(error)) if error.kind() != NotFound => return Err(error).at(&shelf.root().join(rival)),
                _ => {}
            }
        }
        let versions = match shelf.lock(name) {
            Ok(lock) => lock.map(|lock| lock.versions().to_vec()).unwrap_or_default(),
            Err(error) if error.kind() == ErrorKind::Damaged => Lock::salvage(&fs::read(&path).at(&path)?),
            Err(error) => return Err(error),
        };
        let Some(lock) = change(versions) else { break };
        draft.file().write_all(lock.to_text().as_bytes()).at(&path)?;
        match draft.keep(&path) {
            Err(error) if error.kind() == NotFound => {
                std::thread::sleep(Duration::from_millis(
                    RandomState::new().hash_one(attempt) % (10 << attempt.min(7)),
                ));
            }
            result => return result.at(&path),
        }
    }
    Ok(())
}
