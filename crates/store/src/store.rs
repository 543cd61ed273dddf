//! A store's folder: where each file lies, and how it is opened.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use pdbforge_core::format::{Lock, Manifest};
use pdbforge_core::{ErrorKind, Id, Result};

use crate::files::{Blame, file_names, read_at_most};
use crate::object::Object;
use crate::resolver::Resolver;
use crate::temporary::{Role, Temporary};
use crate::threads::ScopedThreads;

/// A folder of databases, and how its tables are read. See the [crate](crate) for an example.
#[derive(Clone, Debug)]
pub struct Store {
    root: PathBuf,
    pub(crate) in_memory: bool,
    pub(crate) verify: bool,
    pub(crate) threads: ScopedThreads,
}

impl Store {
    /// The store in the folder `root`, which need not exist. Its tables are mapped, and checked on all cores.
    pub fn new(root: impl AsRef<Path>) -> Self {
        let threads = ScopedThreads::one_for_each_core();
        Self { root: root.as_ref().to_owned(), in_memory: false, verify: true, threads }
    }

    /// Reads tables into memory, maps no file, and writes no unpacked copy.
    #[must_use]
    pub fn in_memory(self, in_memory: bool) -> Self {
        Self { in_memory, ..self }
    }

    /// With `false`, trusts an unpacked copy without hashing it.
    #[must_use]
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Hashes, packs and unpacks on at most this many threads.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: ScopedThreads(threads.max(1)), ..self }
    }

    /// The store's folder.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where an object lies.
    pub fn path(&self, object: Object) -> PathBuf {
        self.root.join(object.file_name())
    }

    /// Where a name's lock file lies.
    pub fn lock_path(&self, name: &str) -> PathBuf {
        self.root.join(format!("{name}.lock"))
    }

    /// The folder of unpacked copies, which is only a cache.
    pub(crate) fn unpacked_folder(&self) -> PathBuf {
        self.root.join("unpacked")
    }

    pub(crate) fn unpacked_path(&self, id: Id) -> PathBuf {
        self.unpacked_folder().join(format!("{id}.table"))
    }

    pub(crate) fn objects(&self) -> Result<Vec<Object>> {
        Ok(file_names(&self.root)?.iter().filter_map(|name| Object::from_file_name(name)).collect())
    }

    /// Opens an object's file, even while a collector has it in the trash.
    pub(crate) fn open_object(&self, object: Object) -> Result<File> {
        let path = self.path(object);
        // It may be put back between one look and the next.
        for _ in 0..3 {
            if let Ok(file) = File::open(&path) {
                return Ok(file);
            }
            if let Some(file) = self.open_in_trash(object) {
                return Ok(file);
            }
        }
        File::open(&path).at(&path)
    }

    fn open_in_trash(&self, object: Object) -> Option<File> {
        for name in file_names(&self.root).ok()? {
            if Temporary::from_file_name(&name).is_some_and(|file| file.role == Role::Trash(object))
                && let Ok(file) = File::open(self.root.join(name))
            {
                return Some(file);
            }
        }
        None
    }

    /// The length of a database's distinct tables, if the store has them all.
    pub fn stored_bytes(&self, id: Id) -> Option<u64> {
        let length = |table| self.path(Object::Table(table)).metadata().ok().map(|file| file.len());
        self.manifest(id).ok()?.distinct_tables().into_iter().map(length).sum()
    }

    /// Reads a manifest and checks it against its id, but not what its kind's own lines say.
    pub fn manifest(&self, id: Id) -> Result<Manifest> {
        let object = Object::Manifest(id);
        let path = self.path(object);
        let bytes = read_at_most(self.open_object(object)?, Manifest::MAX_BYTES).at(&path)?;
        Manifest::parse(&bytes, id).at(&path)
    }

    /// Whether a database has been built or fetched, which ends with its manifest.
    pub fn is_built(&self, id: Id) -> bool {
        self.open_object(Object::Manifest(id)).is_ok()
    }

    /// The text of a spec that builds a database, if the store has one. [`spec_of`](Self::spec_of) gives a name's own.
    pub fn spec_text(&self, id: Id) -> Option<String> {
        fs::read_to_string(self.path(Object::Spec(id))).ok()
    }

    /// Whether this store computed or proved a table, as far as it knows. Only its hash vouches for any
    /// other, and a hash says nothing of the values.
    pub fn vouches_for(&self, id: Id) -> bool {
        self.open_object(Object::Unproved(id)).is_err_and(|error| error.kind() == ErrorKind::Missing)
    }
}

impl Resolver for Store {
    const REMEDY: &str = "make it with `pdbforge build SPEC`, or get it with `pdbforge fetch`";
    const IS_TRUSTED: bool = true;

    fn place(&self) -> String {
        std::path::absolute(&self.root).as_ref().unwrap_or(&self.root).display().to_string()
    }

    fn names(&self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for file in file_names(&self.root)? {
            if let Some(name) = file.strip_suffix(".lock")
                && !name.starts_with('.')
            {
                names.push(name.to_owned());
            }
        }
        names.sort_unstable();
        Ok(names)
    }

    fn lock(&self, name: &str) -> Result<Option<Lock>> {
        let path = self.lock_path(name);
        let file = match File::open(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            file => file.at(&path)?,
        };
        let bytes = read_at_most(file, Lock::MAX_BYTES).at(&path)?;
        Ok(Some(Lock::parse(&bytes).at(&path)?))
    }

    fn ids(&self) -> Result<Vec<Id>> {
        let mut ids = Vec::new();
        for name in self.names()? {
            if let Ok(Some(lock)) = self.lock(&name) {
                ids.extend(lock.versions());
            }
        }
        for object in self.objects()? {
            if let Object::Manifest(id) = object {
                ids.push(id);
            }
        }
        Ok(ids)
    }
}
