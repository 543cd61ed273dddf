//! Choices about how a database is opened.

use std::path::Path;

use pdbforge_core::Result;
use pdbforge_store::Store;

use crate::database::Database;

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
    in_memory: bool,
    verify: bool,
    threads: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self { in_memory: false, verify: true, threads: None }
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
        Self { threads: Some(threads), ..self }
    }

    /// Opens a database of the folder `store`. See [`Database::open`] for references.
    pub fn open(&self, store: impl AsRef<Path>, reference: &str) -> Result<Database> {
        self.store(store.as_ref()).open(reference).map(Database::from)
    }

    /// The store in a folder, read with these options.
    pub(crate) fn store(&self, folder: &Path) -> Store {
        let store = Store::new(folder).in_memory(self.in_memory).verify(self.verify);
        match self.threads {
            Some(threads) => store.threads(threads),
            None => store,
        }
    }

    #[cfg(feature = "fetch")]
    pub(crate) fn maps_files(&self) -> bool {
        !self.in_memory
    }
}
