//! The store as its writers see it. It knows no puzzle. `docs/format.md` gives its rules.

mod collect;
mod packer;
mod turns;

use std::fs;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use pdbforge_loader::internal::{Header, Object, Shelf, packed};
use pdbforge_loader::{Id, Options};

pub use packer::{Packer, StagedTable};
pub use turns::Turn;

use crate::error::{OnFile, Result};

#[derive(Debug)]
pub struct Store {
    pub shelf: Shelf,
    pub options: Options,
}

/// A stored table whose seal has been checked.
pub struct TableFacts {
    pub id: Id,
    pub header: Header,
    pub path: PathBuf,
    pub stored_bytes: u64,
}

impl Store {
    pub fn new(root: &Path) -> Self {
        Self { shelf: Shelf::new(root), options: Options::new().threads(rayon::current_num_threads()) }
    }

    pub fn root(&self) -> &Path {
        self.shelf.root()
    }

    /// What each stored table claims to be. A table describes itself, so no index can go stale.
    pub fn claims(&self) -> Result<Vec<(Id, Header)>> {
        let claim = |object| match object {
            Object::Table(id) => Some((id, packed::peek_header(BufReader::new(self.shelf.open(object).ok()?)).ok()?)),
            _ => None,
        };
        Ok(self.shelf.objects()?.into_iter().filter_map(claim).collect())
    }

    pub fn facts(&self, id: Id) -> Result<TableFacts> {
        let header = self.shelf.with_packed(id, &self.options, |packed| Ok(packed.header().clone()))?;
        let path = self.shelf.path(Object::Table(id));
        Ok(TableFacts { id, header, stored_bytes: fs::metadata(&path).on_file("read", &path)?.len(), path })
    }

    /// Checks every byte of a stored table against its id.
    pub fn check_stored(&self, id: Id) -> Result<()> {
        Ok(self.shelf.with_packed(id, &self.options, |packed| packed.check_content(rayon::current_num_threads()))?)
    }

    /// Checks every byte of a table's unpacked copy, if it has one.
    pub fn check_unpacked(&self, id: Id) -> Result<()> {
        Ok(self.shelf.unpacked(id, &self.options).map(drop)?)
    }

    /// Whether a database has been built or fetched, which ends with its manifest.
    pub fn is_built(&self, id: Id) -> bool {
        self.shelf.open(Object::Manifest(id)).is_ok()
    }

    /// The text of the spec that a database was last built from, if the store has it.
    pub fn spec_text(&self, id: Id) -> Option<String> {
        fs::read_to_string(self.shelf.path(Object::Spec(id))).ok()
    }
}

/// Lets a test stage a race. If `PDBFORGE_PAUSE` names a folder with a file called `point`, this
/// fills that file, and waits until it is removed.
pub fn pause(point: &str) {
    if let Some(path) =
        std::env::var_os("PDBFORGE_PAUSE").map(|folder| Path::new(&folder).join(point)).filter(|path| path.exists())
    {
        let _ = fs::write(&path, "reached");
        while path.exists() {
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
    }
}

/// Removes a file, unless someone else has.
fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result.on_file("remove", path),
    }
}
