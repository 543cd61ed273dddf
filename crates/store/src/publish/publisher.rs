//! Copies databases to a published store: only what it lacks, and each name after all it leads to.

use std::collections::BTreeMap;

use pdbforge_core::format::{Header, Index, Manifest, Packed, check_name};
use pdbforge_core::{Error, ErrorKind, Id, Progress, Result};

use super::destination::Destination;
use super::open::{open_destination, open_remote};
use super::signer::Signer;
use crate::fetch::signature::signature_name;
use crate::fetch::{Remote, RetryPolicy};
use crate::object::Object;
use crate::resolver::Resolver;
use crate::store::Store;
use crate::writing::Pins;

/// Publishes a store's databases at one address.
pub struct Publisher<'a> {
    store: &'a Store,
    pins: Pins,
    destination: Box<dyn Destination>,
    /// The same place, for reading.
    remote: Remote,
    signer: Option<Signer>,
    force: bool,
}

/// What publishing one database took.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Sent {
    /// The tables that were not there.
    pub tables: usize,
    /// Their stored length.
    pub bytes: u64,
}

/// All that a catalogue page can say of a published store.
#[derive(Debug)]
#[non_exhaustive]
pub struct Listing {
    /// The address that readers would use, as far as is known.
    pub address: String,
    /// One for each name, in order.
    pub entries: Vec<Entry>,
}

/// A published name, and its current version.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name.
    pub name: String,
    /// Newest first.
    pub versions: Vec<Version>,
    /// The public keys that are known to have signed it.
    pub keys: Vec<String>,
    /// The text of its spec.
    pub spec: Option<String>,
    /// Its manifest, which has been checked.
    pub manifest: Manifest,
    /// Each group's table.
    pub tables: Vec<PublishedTable>,
}

/// A version of a published name.
#[derive(Debug)]
#[non_exhaustive]
pub struct Version {
    /// Its id.
    pub id: Id,
    /// The length of its tables, unless its manifest is missing.
    pub stored_bytes: Option<u64>,
}

/// A table of a published database.
#[derive(Debug)]
#[non_exhaustive]
pub struct PublishedTable {
    /// Its id.
    pub id: Id,
    /// Its header.
    pub header: Header,
    /// Its file's length.
    pub stored_bytes: u64,
}

/// The length of each file that is there.
type Files = BTreeMap<String, u64>;

impl<'a> Publisher<'a> {
    /// From `store` to a folder, or to `s3://BUCKET/PREFIX`.
    pub fn new(store: &'a Store, address: &str, retry: RetryPolicy) -> Result<Self> {
        let destination = open_destination(address, retry)?;
        let remote = open_remote(address, retry)?;
        Ok(Self { store, pins: Pins::new(store), destination, remote, signer: None, force: false })
    }

    /// Signs what it publishes.
    #[must_use]
    pub fn signer(self, signer: Option<Signer>) -> Self {
        Self { signer, ..self }
    }

    /// Sends tables even if a file of their length is there.
    #[must_use]
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// Checks a database, and keeps a collector from it until the publisher is dropped. Call this for
    /// each of several before the first is sent, and none is sent unless all are sound.
    pub fn prepare(&self, id: Id) -> Result<Manifest> {
        self.pins.pin(id)?;
        for table in self.store.manifest(id)?.distinct_tables() {
            self.pins.pin(table)?;
        }
        self.store.checked_manifest(id)
    }

    /// Publishes one database as the current version of `name`.
    pub fn database(&self, name: &str, id: Id, progress: &dyn Progress) -> Result<Sent> {
        let manifest = self.prepare(id)?;
        let there = self.files()?;
        let mut missing = Vec::new();
        let mut bytes = 0;
        for table in manifest.distinct_tables() {
            let object = Object::Table(table);
            let length = self.store.facts(table)?.stored_bytes;
            if self.force || there.get(&object.file_name()) != Some(&length) {
                missing.push(object);
                bytes += length;
            }
        }
        progress.stage("sending", bytes);
        for &object in &missing {
            self.destination.put_file(&object.file_name(), &self.store.open_object(object)?, progress)?;
        }
        if let Some(spec) = self.store.spec_text(id) {
            self.put_signed(Object::Spec(id), &spec, name)?;
        }
        self.put_signed(Object::Manifest(id), &manifest.to_text(), name)?;
        self.destination.set_name(name, id)?;
        Ok(Sent { tables: missing.len(), bytes })
    }

    /// Writes the index, and the catalogue page that `page` makes, for every name there and not only ours.
    /// Returns what kept any from the page.
    pub fn finish(&self, page: impl Fn(&Listing) -> String) -> Result<Vec<Error>> {
        let mut written = None;
        let mut faults = Vec::new();
        // A publisher beside us may add a name, and then write an index that we replace.
        loop {
            let files = self.files()?;
            let index = index_of(&files);
            if written.as_ref() == Some(&index) {
                return Ok(faults);
            }
            self.put_changed(Index::FILE, index.to_text().as_bytes())?;
            faults.clear();
            let mut listing = Listing { address: self.destination.address(), entries: Vec::new() };
            for name in &index.0 {
                match self.entry(name, &files) {
                    Ok(entry) => listing.entries.extend(entry),
                    Err(fault) => faults.push(fault),
                }
            }
            self.put_changed("index.html", page(&listing).as_bytes())?;
            written = Some(index);
        }
    }

    fn files(&self) -> Result<Files> {
        Ok(self.destination.files()?.into_iter().collect())
    }

    fn read(&self, file: &str) -> Result<Option<Vec<u8>>> {
        self.remote.read(file, |bytes| Ok(bytes.to_vec()))
    }

    fn put_changed(&self, file: &str, content: &[u8]) -> Result<()> {
        match self.read(file) {
            Ok(Some(old)) if old == content => Ok(()),
            _ => self.destination.put(file, content),
        }
    }

    fn put_signed(&self, object: Object, text: &str, name: &str) -> Result<()> {
        let file = object.file_name();
        self.put_changed(&file, text.as_bytes())?;
        let Some(signer) = &self.signer else { return Ok(()) };
        let old = self.read(&signature_name(&file))?;
        if let Some(signature) = signer.sign(text.as_bytes(), name, old.as_deref())? {
            self.destination.put(&signature_name(&file), signature.as_bytes())?;
        }
        Ok(())
    }

    fn entry(&self, name: &str, files: &Files) -> Result<Option<Entry>> {
        let Some(lock) = self.remote.lock(name)? else { return Ok(None) };
        let length = |table: Id| files.get(&Object::Table(table).file_name()).copied().unwrap_or(0);
        let mut versions = Vec::new();
        for &id in lock.versions() {
            let manifest = self.remote.manifest(id).ok();
            let stored_bytes = manifest.map(|manifest| manifest.distinct_tables().into_iter().map(length).sum());
            versions.push(Version { id, stored_bytes });
        }

        let manifest = self.remote.manifest(lock.current())?;
        let mut tables = Vec::new();
        for &id in &manifest.tables {
            tables.push(PublishedTable { id, header: self.header(id)?, stored_bytes: length(id) });
        }
        let spec = self.read(&Object::Spec(lock.current()).file_name())?;
        let spec = spec.map(|text| String::from_utf8_lossy(&text).into_owned());
        let mut keys = Vec::new();
        if files.contains_key(&signature_name(&Object::Manifest(lock.current()).file_name())) {
            keys.extend(self.signer.as_ref().map(|signer| signer.public.clone()));
        }
        Ok(Some(Entry { name: name.to_owned(), versions, keys, spec, manifest, tables }))
    }

    fn header(&self, table: Id) -> Result<Header> {
        let file = Object::Table(table).file_name();
        let fault = |cause: &str| Error::new(ErrorKind::Remote, format!("{}/{file} {cause}", self.remote.place()));
        let body = self.remote.retry.run(|| self.remote.source.get(&file, 0))?;
        let body = body.ok_or_else(|| fault("is missing"))?;
        Packed::peek_header(body.reader).map_err(|_| fault("is damaged; publish its database with --force"))
    }
}

fn index_of(files: &Files) -> Index {
    let mut names = Vec::new();
    for file in files.keys() {
        if let Some(name) = file.strip_suffix(".lock")
            && check_name(name).is_ok()
        {
            names.push(name.to_owned());
        }
    }
    names.sort_unstable();
    Index(names)
}
