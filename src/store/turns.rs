//! File locks by which builders of one table take turns. They only save double work: on cluster
//! file systems they fail or lie, and `PDBFORGE_LOCKS=off` does without them.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use pdbforge_loader::internal::{file_names, is_hex};

use crate::error::Result;

const EXTENSION: &str = "turn";

/// The turn to do one piece of work, until it is dropped.
pub struct Turn(Option<(File, PathBuf)>);

impl Turn {
    /// Takes the turn for the work that `key` stands for, and calls `waiting` if another has it.
    pub fn take(root: &Path, key: &[u8], waiting: impl FnOnce()) -> Self {
        let switched_off = std::env::var("PDBFORGE_LOCKS")
            .is_ok_and(|value| ["off", "0", "no", "false"].contains(&value.to_lowercase().as_str()));
        let path = root.join(format!("{:.32}.{EXTENSION}", blake3::hash(key).to_hex()));
        let file = (!switched_off).then(|| fs::create_dir_all(root).and_then(|()| File::create(&path)).ok()).flatten();
        if let Some(file) = file.as_ref().filter(|file| matches!(file.try_lock(), Err(TryLockError::WouldBlock))) {
            waiting();
            let _ = file.lock();
        }
        Self(file.map(|file| (file, path)))
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        if let Some((_, path)) = &self.0 {
            let _ = fs::remove_file(path);
        }
    }
}

/// The files of turns that nobody has.
pub(super) fn abandoned(root: &Path) -> Result<Vec<PathBuf>> {
    let is_turn =
        |name: &String| name.split_once('.').is_some_and(|(key, extension)| is_hex(key, 32) && extension == EXTENSION);
    let free =
        |path: &PathBuf| File::open(path).is_ok_and(|file| !matches!(file.try_lock(), Err(TryLockError::WouldBlock)));
    Ok(file_names(root)?.into_iter().filter(is_turn).map(|name| root.join(name)).filter(free).collect())
}
