//! Publishing to a folder.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use pdbforge_core::{Id, Progress, Result};

use super::destination::Destination;
use crate::draft::Draft;
use crate::files::file_names;
use crate::resolver::Resolver;
use crate::store::Store;
use crate::temporary::{Role, Temporary};
use crate::writing::{OnFile, remove_if_there};

pub struct Folder(Store);

impl Folder {
    pub fn new(path: &Path) -> Self {
        // A publisher that was killed leaves its temporary file, and nobody collects a published store.
        let dead = |name: &&String| {
            Temporary::from_file_name(name)
                .is_some_and(|file| file.role == Role::Draft && file.owner.is_running() == Some(false))
        };
        file_names(path).iter().flatten().filter(dead).for_each(|name| drop(remove_if_there(&path.join(name))));
        Self(Store::new(path))
    }
}

impl Destination for Folder {
    fn files(&self) -> Result<Vec<(String, u64)>> {
        let with_length = |name: String| self.0.root().join(&name).metadata().ok().map(|file| (name, file.len()));
        Ok(file_names(self.0.root())?.into_iter().filter_map(with_length).collect())
    }

    fn put(&self, name: &str, content: &[u8]) -> Result<()> {
        let path = self.0.root().join(name);
        Draft::write(&path, content).on_file("write", &path)
    }

    fn put_file(&self, name: &str, file: &File, progress: &dyn Progress) -> Result<()> {
        let path = self.0.root().join(name);
        let copy = || {
            let draft = Draft::new(self.0.root())?;
            while let copied @ 1.. = io::copy(&mut file.take(1 << 24), &mut draft.file())? {
                progress.advance(copied);
            }
            draft.keep(&path)
        };
        copy().on_file("write", &path)
    }

    fn set_name(&self, name: &str, id: Id) -> Result<()> {
        self.0.set_name(name, id)
    }

    fn address(&self) -> String {
        self.0.place()
    }
}
