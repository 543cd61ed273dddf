//! File locks by which builders of one table take turns. They only save double work: on cluster
//! file systems they fail or lie, and `PDBFORGE_LOCKS=off` does without them.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use pdbforge_core::{Id, Result};

use crate::files::file_names;
use crate::owner::is_hex;
use crate::store::Store;

const EXTENSION: &str = "turn";

/// The turn to do one piece of work, until it is dropped.
#[derive(Debug)]
pub struct WorkLock(Option<(File, PathBuf)>);

impl WorkLock {
    /// Takes the turn for the work that `key` stands for, and calls `waiting` if another has it.
    pub fn take(store: &Store, key: &[u8], waiting: impl FnOnce()) -> Self {
        if are_switched_off() || fs::create_dir_all(store.root()).is_err() {
            return Self(None);
        }
        let path = store.root().join(format!("{:.32}.{EXTENSION}", Id::of(key)));
        let Ok(file) = File::create(&path) else { return Self(None) };
        if is_taken(&file) {
            waiting();
            let _ = file.lock();
        }
        Self(Some((file, path)))
    }
}

impl Drop for WorkLock {
    fn drop(&mut self) {
        if let Some((_, path)) = &self.0 {
            let _ = fs::remove_file(path);
        }
    }
}

fn are_switched_off() -> bool {
    let value = std::env::var("PDBFORGE_LOCKS").unwrap_or_default().to_lowercase();
    ["off", "0", "no", "false"].contains(&value.as_str())
}

/// Whether another has the lock. If not, the caller has it now.
fn is_taken(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

/// The files of locks that nobody has.
pub(super) fn abandoned(root: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for name in file_names(root)? {
        let is_ours = matches!(name.split_once('.'), Some((key, EXTENSION)) if is_hex(key, 32));
        let path = root.join(name);
        if is_ours && File::open(&path).is_ok_and(|file| !is_taken(&file)) {
            paths.push(path);
        }
    }
    Ok(paths)
}
