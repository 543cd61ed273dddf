//! Pins keep a collector from the files of work in progress.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, SystemTime};

use super::unique_word;
use crate::error::Blame;
use crate::{Id, Result};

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
    /// The extension of a pin's file.
    pub const EXTENSION: &str = "pin";
    /// A collector on another machine can tell that the owner lives only by a pin being this fresh.
    pub const HEARTBEAT: Duration = Duration::from_secs(60);

    /// No pins yet, in the store `root`.
    pub fn new(root: &Path) -> Self {
        let (files, (heartbeat, ended)) = (Arc::<Mutex<Vec<PathBuf>>>::default(), mpsc::channel());
        let shared = files.clone();
        let _ = std::thread::Builder::new().spawn(move || {
            while ended.recv_timeout(Self::HEARTBEAT) == Err(mpsc::RecvTimeoutError::Timeout) {
                for path in shared.lock().iter().flat_map(|files| files.iter()) {
                    let _ =
                        File::options().write(true).open(path).and_then(|file| file.set_modified(SystemTime::now()));
                }
            }
        });
        Self { root: root.to_owned(), files, _heartbeat: heartbeat }
    }

    /// Spares the files that are named by `id`.
    pub fn pin(&self, id: Id) -> Result<()> {
        let path = self.root.join(format!("{id}.{}.{}", unique_word(), Self::EXTENSION));
        match fs::create_dir_all(&self.root).and_then(|()| File::create_new(&path)) {
            // Whoever cannot write to the store has no work in progress there.
            Err(error)
                if matches!(
                    error.kind(),
                    std::io::ErrorKind::PermissionDenied | std::io::ErrorKind::ReadOnlyFilesystem
                ) =>
            {
                Ok(())
            }
            created => {
                created.at(&path).map(|_| self.files.lock().iter_mut().for_each(|files| files.push(path.clone())))
            }
        }
    }

    /// Shows a collector on another machine that this process lives, before it has anything to pin.
    pub fn show_life(&self) -> Result<()> {
        self.pin(Id([0; 32]))
    }
}

impl Drop for Pins {
    fn drop(&mut self) {
        for path in self.files.lock().iter().flat_map(|files| files.iter()) {
            let _ = fs::remove_file(path);
        }
    }
}
