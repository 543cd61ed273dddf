//! Opens a database from a published store's files, which are handed in one at a time.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;

use pdbforge_core::format::{Index, Lock, Manifest, Packed, plain_text};
use pdbforge_core::threads::OneThread;
use pdbforge_core::{Database, Error, ErrorKind, Id, Result, Table, check_manifest};
use pdbforge_store::{Found, Object, Resolver};

/// How far an opening has come.
pub enum Step {
    /// It needs this small file.
    Needs(String),
    /// The rest is tables.
    Found(Found, Manifest),
}

/// What has been handed in so far.
#[derive(Default)]
pub struct Opening {
    /// The store's address, for errors.
    pub place: String,
    /// `None` for one that the store does not have.
    small_files: BTreeMap<String, Option<Vec<u8>>>,
    /// The first that was looked for and has not been handed in.
    needed: RefCell<Option<String>>,
    tables: BTreeMap<Id, Table>,
}

impl Opening {
    pub fn add_file(&mut self, name: &str, content: Option<&[u8]>) {
        self.small_files.insert(name.to_owned(), content.map(plain_text));
    }

    /// Checks a table against its id, and keeps it.
    pub fn add_table(&mut self, id: Id, packed: &[u8]) -> Result<()> {
        let table = Packed::parse(packed, id).and_then(|packed| Table::unpack(&packed, &OneThread));
        self.tables.insert(id, table.map_err(|error| self.blame(&Object::Table(id).file_name(), error))?);
        Ok(())
    }

    /// Follows a reference to its manifest, as far as the files allow.
    pub fn step(&self, reference: &str) -> Result<Step> {
        let attempt = self.find(reference).and_then(|found| Ok((self.manifest(found.id)?, found)));
        match self.needed.take() {
            Some(file) => Ok(Step::Needs(file)),
            None => attempt.map(|(manifest, found)| Step::Found(found, manifest)),
        }
    }

    pub fn database(&self, id: Id) -> Result<Database> {
        let get_table = |table| match self.tables.get(&table) {
            Some(table) => Ok(table.clone()),
            None => Err(self.missing(&Object::Table(table).file_name())),
        };
        Database::new(&self.manifest(id)?, get_table)
            .map_err(|error| self.blame(&Object::Manifest(id).file_name(), error))
    }

    fn manifest(&self, id: Id) -> Result<Manifest> {
        let file = Object::Manifest(id).file_name();
        let parse = |bytes: &[u8]| {
            let manifest = Manifest::parse(bytes, id)?;
            check_manifest(&manifest)?;
            Ok(manifest)
        };
        self.read(&file, parse)?.ok_or_else(|| self.missing(&file))
    }

    fn read<T>(&self, file: &str, parse: impl Fn(&[u8]) -> Result<T>) -> Result<Option<T>> {
        match self.small_files.get(file) {
            Some(Some(bytes)) => parse(bytes).map(Some).map_err(|error| self.blame(file, error)),
            Some(None) => Ok(None),
            None => {
                self.needed.borrow_mut().get_or_insert_with(|| file.to_owned());
                Err(self.missing(file))
            }
        }
    }

    fn missing(&self, file: &str) -> Error {
        self.blame(file, Error::new(ErrorKind::Missing, "there is no such file"))
    }

    fn blame(&self, file: &str, error: Error) -> Error {
        error.at(Path::new(&format!("{}/{file}", self.place)))
    }
}

impl Resolver for Opening {
    const REMEDY: &str = "is this the address of a published store?";
    const IS_TRUSTED: bool = false;

    fn place(&self) -> String {
        self.place.clone()
    }

    fn names(&self) -> Result<Vec<String>> {
        Ok(self.read(Index::FILE, Index::parse)?.unwrap_or_default().0)
    }

    fn lock(&self, name: &str) -> Result<Option<Lock>> {
        self.read(&format!("{name}.lock"), Lock::parse)
    }
}
