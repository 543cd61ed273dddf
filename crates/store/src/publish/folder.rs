//! Publishing to a folder.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use pdbforge_core::{Id, Progress, Result};

use super::destination::{Change, Destination, Files};
use crate::draft::Draft;
use crate::files::file_names;
use crate::store::Store;
use crate::temporary::{Role, Temporary};
use crate::writing::{OnFile, remove_if_there};

/// Progress is reported after so many bytes.
const STEP: u64 = 1 << 24;

pub struct Folder(Store);

impl Folder {
    pub fn new(path: &Path) -> Self {
        // A publisher that was killed leaves its temporary file, and nobody collects a published store.
        for name in file_names(path).unwrap_or_default() {
            if let Some(file) = Temporary::from_file_name(&name)
                && file.role == Role::Draft
                && file.owner.is_running() == Some(false)
            {
                let _ = remove_if_there(&path.join(name));
            }
        }
        Self(Store::new(path))
    }

    fn copy(&self, file: &File, path: &Path, progress: &dyn Progress) -> io::Result<()> {
        let draft = Draft::new(self.0.root())?;
        loop {
            match io::copy(&mut file.take(STEP), &mut draft.file())? {
                0 => return draft.keep(path),
                copied => progress.advance(copied),
            }
        }
    }
}

impl Destination for Folder {
    fn files(&self) -> Result<Files> {
        let mut files = Files::new();
        for name in file_names(self.0.root())? {
            if let Ok(file) = self.0.root().join(&name).metadata() {
                files.insert(name, file.len());
            }
        }
        Ok(files)
    }

    fn put(&self, name: &str, content: &[u8]) -> Result<()> {
        let path = self.0.root().join(name);
        Draft::write(&path, content).on_file("write", &path)
    }

    fn put_file(&self, name: &str, file: &File, progress: &dyn Progress) -> Result<()> {
        let path = self.0.root().join(name);
        self.copy(file, &path, progress).on_file("write", &path)
    }

    fn update(&self, name: &str, change: Change<'_>) -> Result<()> {
        let path = self.0.root().join(name);
        self.0.update_file(&path, name, || match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => change(None),
            old => change(Some(&old.on_file("read", &path)?)),
        })
    }

    fn set_name(&self, name: &str, id: Id) -> Result<()> {
        self.0.set_name(name, id)
    }

    fn address(&self) -> Option<String> {
        None
    }
}
