//! The disk as a writer sees it: its room, and errors that say what could not be done.

use std::io;
use std::path::Path;

use pdbforge_core::{Error, ErrorKind, Result};

use crate::replacing;

/// The room on the disk that holds `folder`, or will once it is made.
pub fn free_disk(folder: &Path) -> u64 {
    let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    for existing in folder.ancestors() {
        if let Ok(bytes) = fs4::available_space(existing) {
            return bytes;
        }
    }
    u64::MAX
}

/// Says which file an operation failed on.
pub(crate) trait OnFile<T> {
    /// `doing` completes "cannot …".
    fn on_file(self, doing: &str, path: &Path) -> Result<T>;
}

impl<T> OnFile<T> for io::Result<T> {
    fn on_file(self, doing: &str, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::new(ErrorKind::Io, format!("cannot {doing} {}: {cause}", path.display())))
    }
}

/// Removes a file, unless someone else has.
pub(crate) fn remove_if_there(path: &Path) -> Result<()> {
    unless_gone(replacing::remove(path), path)
}

/// The same for another writer's draft, which that writer may be about to rename.
pub(crate) fn remove_draft_if_there(path: &Path) -> Result<()> {
    unless_gone(replacing::remove_draft(path), path)
}

fn unless_gone(removal: io::Result<()>, path: &Path) -> Result<()> {
    match removal {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result.on_file("remove", path),
    }
}
