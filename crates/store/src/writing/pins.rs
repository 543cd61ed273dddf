//! Pins keep a collector from the files of work in progress.

use std::fmt::Display;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use pdbforge_core::{Id, Result};

use crate::files::Blame;
use crate::owner::unique_word;
use crate::store::Store;
use crate::temporary::PIN;

/// A collector on another machine can tell that the owner lives only by a pin being this fresh.
pub(super) const HEARTBEAT: Duration = Duration::from_secs(60);

/// Empty files that each name an id. Pin an id before you look for its file or write it, and drop
/// the pins only when a lock file leads to it.
#[derive(Debug)]
pub struct Pins {
    root: PathBuf,
    files: Arc<Mutex<Vec<PathBuf>>>,
    /// Dropping this ends the thread that touches the files.
    _heartbeat: mpsc::Sender<()>,
}

impl Pins {
    /// No pins yet.
    pub fn new(store: &Store) -> Self {
        let files = Arc::<Mutex<Vec<PathBuf>>>::default();
        let shared = files.clone();
        let (heartbeat, ended) = mpsc::channel();
        let _ = std::thread::Builder::new().spawn(move || {
            while ended.recv_timeout(HEARTBEAT) == Err(RecvTimeoutError::Timeout) {
                for path in lock(&shared).iter() {
                    let _ = touch(path);
                }
            }
        });
        Self { root: store.root().to_owned(), files, _heartbeat: heartbeat }
    }

    /// Spares the files that are named by `id`.
    pub fn pin(&self, id: Id) -> Result<()> {
        self.add(id)
    }

    /// Shows a collector on another machine that this process lives, before it has anything to pin.
    pub fn show_life(&self) -> Result<()> {
        self.add("0".repeat(64))
    }

    fn add(&self, id: impl Display) -> Result<()> {
        let path = self.root.join(format!("{id}.{}.{PIN}", unique_word()));
        match fs::create_dir_all(&self.root).and_then(|()| File::create_new(&path)) {
            Ok(_) => lock(&self.files).push(path),
            // Whoever cannot write to the store has no work in progress there.
            Err(error)
                if matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem) => {}
            Err(error) => return Err(error).at(&path),
        }
        Ok(())
    }
}

impl Drop for Pins {
    fn drop(&mut self) {
        for path in lock(&self.files).iter() {
            let _ = fs::remove_file(path);
        }
    }
}

fn touch(path: &Path) -> io::Result<()> {
    File::options().write(true).open(path)?.set_modified(SystemTime::now())
}

fn lock(files: &Mutex<Vec<PathBuf>>) -> MutexGuard<'_, Vec<PathBuf>> {
    files.lock().unwrap_or_else(PoisonError::into_inner)
}
