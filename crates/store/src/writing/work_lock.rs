//! File locks by which builders of one table take turns. They only save double work: on cluster
//! file systems they fail or lie, and `PDBFORGE_LOCKS=off` does without them.
//!
//! A forked child inherits its parent's open files, and a lock lasts while any copy of its file is open. So a holder
//! unlocks its file before it closes it, and writes its name there, by which others can tell that it has been killed.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use pdbforge_core::{Id, Result};

use crate::files::file_names;
use crate::owner::{Owner, is_hex, unique_word};
use crate::store::Store;

const EXTENSION: &str = "turn";
const TIME_BETWEEN_TRIES: Duration = Duration::from_millis(50);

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
        let opened = File::options().create(true).truncate(false).write(true).open(&path);
        let Ok(mut file) = opened else { return Self(None) };
        if is_taken(&file) {
            waiting();
            while is_taken(&file) && !holder_has_ended(&path) {
                std::thread::sleep(TIME_BETWEEN_TRIES);
            }
        }
        let _ = file.set_len(0).and_then(|()| file.write_all(unique_word().as_bytes()));
        Self(Some((file, path)))
    }
}

impl Drop for WorkLock {
    fn drop(&mut self) {
        if let Some((file, path)) = &self.0 {
            let _ = fs::remove_file(path);
            let _ = file.unlock();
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

/// Whether the process whose name is in a lock's file is known to have ended.
fn holder_has_ended(path: &Path) -> bool {
    let Ok(word) = fs::read_to_string(path) else { return false };
    Owner::of(&word).is_some_and(|holder| holder.is_running() == Some(false))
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
