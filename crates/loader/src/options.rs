//! Choices about how a database is opened.

use std::num::NonZero;
use std::path::Path;

use crate::reference::Catalogue;
use crate::shelf::Shelf;
use crate::{Database, ErrorKind, Id, Result};

/// How to open a database. By default its tables are mapped, and checked on all cores.
///
/// ```
/// # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/store");
/// let database = pdbforge_loader::Options::new().in_memory(true).open(store, "eight-4-4")?;
/// assert_eq!(database.tables().len(), 2);
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) in_memory: bool,
    pub(crate) verify: bool,
    pub(crate) threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self { in_memory: false, verify: true, threads: std::thread::available_parallelism().map_or(1, NonZero::get) }
    }

    /// Reads the tables into the process's own memory, maps no file, and writes nothing.
    ///
    /// A mapped file that is cut short while in use, or whose network file system goes away,
    /// raises SIGBUS. pdbforge never changes a file, but choose this where something else may.
    #[must_use]
    pub fn in_memory(self, in_memory: bool) -> Self {
        Self { in_memory, ..self }
    }

    /// With `false`, trusts an unpacked copy without hashing it. A damaged one may then give wrong
    /// values, but no undefined behaviour.
    #[must_use]
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Hashes and unpacks on at most this many threads.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    /// Opens a database of the folder `store`. See [`Database::open`] for references.
    pub fn open(&self, store: impl AsRef<Path>, reference: &str) -> Result<Database> {
        let shelf = Shelf::new(store.as_ref());
        // The name may move on meanwhile, and a collector take the version that it had.
        let mut tries = std::iter::repeat_with(|| self.open_id(&shelf, shelf.resolve(reference)?));
        let is_settled = |opened: &Result<_>| !opened.as_ref().is_err_and(|error| error.kind() == ErrorKind::Missing);
        tries.by_ref().take(4).find(is_settled).or_else(|| tries.next()).expect("the tries have no end")
    }

    #[doc(hidden)]
    pub fn open_id(&self, shelf: &Shelf, id: Id) -> Result<Database> {
        Database::load(shelf, id, self)
    }
}
