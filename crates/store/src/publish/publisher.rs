//! Copies databases to a published store: only what it lacks, and each name after all it leads to.

use pdbforge_core::format::{Index, Manifest, check_name};
use pdbforge_core::{Error, Id, Progress, Result};

use super::destination::{Destination, Files};
use super::listing::{Listing, Survey};
use super::notes::{ADDRESS_FILE, address_line, mean_file, read_address};
use super::open::{open_destination, open_remote};
use super::repack::{length_note, repack};
use super::signer::Signer;
use super::signing::{Signing, signer_of};
use crate::fetch::signature::first_signature;
use crate::fetch::{Remote, RetryPolicy};
use crate::object::Object;
use crate::resolver::{Found, may_have_version};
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
    smallest: bool,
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

impl<'a> Publisher<'a> {
    /// From `store` to a folder, or to `s3://BUCKET/PREFIX`.
    pub fn new(store: &'a Store, address: &str, retry: RetryPolicy) -> Result<Self> {
        let destination = open_destination(address, retry)?;
        let remote = open_remote(address, retry)?;
        Ok(Self { store, pins: Pins::new(store), destination, remote, signer: None, force: false, smallest: false })
    }

    /// Signs what it publishes.
    #[must_use]
    pub fn signer(self, signer: Option<Signer>) -> Self {
        Self { signer, ..self }
    }

    /// Sends tables even if a file of their length is there, and makes this key's signatures the first.
    #[must_use]
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// Packs each table again as tightly as zstd can, unless it is there so. That takes seconds for each 4 MiB.
    #[must_use]
    pub fn smallest(self, smallest: bool) -> Self {
        Self { smallest, ..self }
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
        let sent = self.send_tables(&manifest, progress)?;
        if let Some(signer) = &self.signer {
            self.put_changed(&format!("{}.pub", signer.public.id), signer.public_file().as_bytes())?;
        }
        if let Some(spec) = self.store.spec_of(&Found { name: Some(name.to_owned()), id })? {
            for object in self.places_of_spec(name, id, &spec)? {
                if self.force || !self.would_void_a_signature(object, &spec)? {
                    self.put_signed(object, &spec, name)?;
                }
            }
        }
        self.put_signed(Object::Manifest(id), &manifest.to_text(), name)?;
        self.destination.set_name(name, id)?;
        Ok(sent)
    }

    /// Has the store remember the address that its readers fetch from. An empty one makes it forget.
    pub fn set_address(&self, address: &str) -> Result<()> {
        self.put_changed(ADDRESS_FILE, address_line(address)?.as_bytes())
    }

    /// Whether a database's mean estimate is to be measured: the store does not know it, or the publisher is forced.
    pub fn lacks_mean(&self, id: Id) -> Result<bool> {
        Ok(self.force || !self.destination.files()?.contains_key(&mean_file(id)))
    }

    /// Has the store remember a database's mean estimate.
    pub fn set_mean(&self, id: Id, mean: f64) -> Result<()> {
        self.destination.put(&mean_file(id), format!("{mean:.3}\n").as_bytes())
    }

    /// Puts a file of a web page beside the databases.
    pub fn page_file(&self, name: &str, content: &[u8]) -> Result<()> {
        check_name(name)?;
        self.put_changed(name, content)
    }

    /// Writes the index, and the files that `pages` gives the name and the text of, for every name there and not only
    /// ours. Returns what kept any from the pages.
    pub fn finish(&self, pages: impl Fn(&Listing) -> Vec<(&'static str, String)>) -> Result<Vec<Error>> {
        let mut written = None;
        let mut faults = Vec::new();
        // A publisher beside us may add a name, and then write an index that we replace.
        loop {
            let files = self.destination.files()?;
            let index = index_of(&files);
            if written.as_ref() == Some(&index) {
                return Ok(faults);
            }
            self.put_changed(Index::FILE, index.to_text().as_bytes())?;
            faults.clear();
            let address = read_address(&self.remote, &files)?.or(self.destination.address()).unwrap_or_default();
            let mut listing = Listing { address, entries: Vec::new(), files: files.keys().cloned().collect() };
            let survey = Survey::new(&self.remote, &files)?;
            for name in &index.0 {
                match survey.entry(name) {
                    Ok(entry) => listing.entries.extend(entry),
                    Err(fault) => faults.push(fault),
                }
            }
            for (name, text) in pages(&listing) {
                self.page_file(name, text.as_bytes())?;
            }
            written = Some(index);
        }
    }

    fn send_tables(&self, manifest: &Manifest, progress: &dyn Progress) -> Result<Sent> {
        let there = self.destination.files()?;
        let mut sent = Sent::default();
        for table in manifest.distinct_tables() {
            let own_length = self.store.facts(table)?.stored_bytes;
            if self.force || !self.is_there(table, own_length, &there)? {
                sent.bytes += self.send_table(table, own_length, progress)?;
                sent.tables += 1;
            }
        }
        Ok(sent)
    }

    /// Whether a table is there in its tightest packing, or else as the store has it and that will do.
    fn is_there(&self, table: Id, own_length: u64, there: &Files) -> Result<bool> {
        let Some(&length) = there.get(&Object::Table(table).file_name()) else { return Ok(false) };
        if length == own_length && !self.smallest {
            return Ok(true);
        }
        let note = length_note(table);
        Ok(there.contains_key(&note) && self.remote.bytes(&note)? == Some(format!("{length}\n").into_bytes()))
    }

    /// Returns the length that it went in.
    fn send_table(&self, table: Id, own_length: u64, progress: &dyn Progress) -> Result<u64> {
        let object = Object::Table(table);
        let mut file = self.store.open_object(object)?;
        let mut length = own_length;
        // The temporary file lasts as long as this does.
        let repacked = if self.smallest { Some(repack(self.store, table, progress)?) } else { None };
        if let Some(repacked) = &repacked {
            let tight = repacked.file()?;
            let tight_length = tight.metadata()?.len();
            if tight_length < own_length {
                file = tight;
                length = tight_length;
            }
            // The note goes first, so that no later publisher takes the table for a damaged one.
            self.destination.put(&length_note(table), format!("{length}\n").as_bytes())?;
        }
        progress.stage(&format!("sending table {table:.12}"), length);
        self.destination.put_file(&object.file_name(), &file, progress)?;
        Ok(length)
    }

    /// Where a name's spec goes so that every other name keeps its own, by the rule of [`Store::put_spec`].
    fn places_of_spec(&self, name: &str, id: Id, text: &str) -> Result<Vec<Object>> {
        let common = Object::Spec(id);
        let own = Object::spec_of_name(name, id);
        let there = self.destination.files()?;
        let file = common.file_name();
        if there.contains_key(&file) && self.remote.bytes(&file)?.is_some_and(|old| old != text.as_bytes()) {
            for other in index_of(&there).0 {
                if other != name && may_have_version(&self.remote, &other, id) {
                    return Ok(vec![own]);
                }
            }
        }
        Ok(if there.contains_key(&own.file_name()) { vec![common, own] } else { vec![common] })
    }

    fn put_changed(&self, file: &str, content: &[u8]) -> Result<()> {
        match self.remote.bytes(file) {
            Ok(Some(old)) if old == content => Ok(()),
            _ => self.destination.put(file, content),
        }
    }

    /// Whether another key has signed other text for this object. Specs that differ in their comments
    /// have one id, and so one file.
    fn would_void_a_signature(&self, object: Object, text: &str) -> Result<bool> {
        let file = object.file_name();
        let Some(signature) = self.remote.bytes(&first_signature(&file))? else { return Ok(false) };
        let own_id = self.signer.as_ref().map(|signer| signer.public.id);
        let is_anothers = signer_of(&signature).is_some_and(|id| Some(id) != own_id);
        Ok(is_anothers && self.remote.bytes(&file)?.is_some_and(|old| old != text.as_bytes()))
    }

    fn put_signed(&self, object: Object, text: &str, name: &str) -> Result<()> {
        let file = &object.file_name();
        let content = text.as_bytes();
        self.put_changed(file, content)?;
        let Some(signer) = &self.signer else { return Ok(()) };
        Signing { signer, destination: &*self.destination, remote: &self.remote, file, content }.run(name, self.force)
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
