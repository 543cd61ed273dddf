//! Files that get their name only once they are whole and on disk.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::owner::unique_word;
use crate::replacing;
use crate::syncing::{sync_file, sync_folder};
use crate::temporary::DRAFT;

/// A temporary file of one writer's own. It is removed unless it is kept.
#[derive(Debug)]
pub struct Draft {
    // It is closed before it is removed.
    file: File,
    name: DraftName,
}

/// Removes its file when it is dropped. One that has been kept has its other name by then.
#[derive(Debug)]
struct DraftName(PathBuf);

impl Drop for DraftName {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

impl Draft {
    /// Starts an empty file in `folder`, which is made if need be. Its mode follows the umask.
    pub fn new(folder: &Path) -> io::Result<Self> {
        Self::named(folder, "", DRAFT)
    }

    /// The same, with a name that starts and ends so.
    pub fn named(folder: &Path, prefix: &str, extension: &str) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let path = folder.join(format!("{prefix}{}.{extension}", unique_word()));
        let file = File::options().read(true).write(true).create_new(true).open(&path)?;
        Ok(Self { file, name: DraftName(path) })
    }

    /// Puts `content` at `path` in one step.
    #[cfg(feature = "write")]
    pub fn write(path: &Path, content: &[u8]) -> io::Result<()> {
        let draft = Self::new(folder_of(path))?;
        io::Write::write_all(&mut draft.file(), content)?;
        draft.keep(path)
    }

    /// The open file.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Where the file is for now.
    #[cfg(feature = "write")]
    pub fn path(&self) -> &Path {
        &self.name.0
    }

    /// Leaves the file under its temporary name.
    #[cfg(feature = "fetch")]
    pub fn leave(mut self) {
        self.name.0.clear();
    }

    /// Syncs the file, renames it to `path`, and syncs the folder.
    #[cfg(feature = "write")]
    pub fn keep(self, path: &Path) -> io::Result<()> {
        sync_file(&self.file)?;
        drop(self.file);
        replacing::rename(&self.name.0, path)?;
        sync_folder(folder_of(path))
    }

    /// The same, unless a file is at `path` already and `is_sound`. Another machine may have mapped that
    /// one over NFS, and would get SIGBUS if it were replaced. Says whether this file was kept.
    pub fn keep_unless_sound(self, path: &Path, is_sound: impl FnOnce() -> bool) -> io::Result<bool> {
        sync_file(&self.file)?;
        // Unlike a rename, a link replaces nothing. Some file systems have none.
        if fs::hard_link(&self.name.0, path).is_err() {
            if path.exists() && is_sound() {
                return Ok(false);
            }
            replacing::rename_over_damaged(&self.name.0, path)?;
        }
        sync_folder(folder_of(path))?;
        Ok(true)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
