//! Reads what a published store holds, for its catalogue page.

use std::io::{self, Read};

use pdbforge_core::format::{Header, Manifest, Packed};
use pdbforge_core::{Error, ErrorKind, Id, Result};

use super::destination::Files;
use super::notes::read_mean;
use crate::fetch::retry::Failure;
use crate::fetch::{PublicKey, Remote};
use crate::object::Object;
use crate::resolver::Resolver;

/// All that a catalogue page can say of a published store.
#[derive(Debug)]
#[non_exhaustive]
pub struct Listing {
    /// The address that readers would use, or an empty string if that is not known.
    pub address: String,
    /// One for each name, in order.
    pub entries: Vec<Entry>,
    /// The name of every file that is there.
    pub files: Vec<String>,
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
    /// Its mean estimate of random states, if a publisher has measured that.
    pub mean: Option<f64>,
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

/// A published store, as it was when its files were listed.
pub(super) struct Survey<'a> {
    remote: &'a Remote,
    files: &'a Files,
    /// Each signer's public key, and its line.
    keys: Vec<(PublicKey, String)>,
}

impl<'a> Survey<'a> {
    pub fn new(remote: &'a Remote, files: &'a Files) -> Result<Self> {
        let mut keys = Vec::new();
        for file in files.keys().filter(|file| file.ends_with(".pub")) {
            let text = String::from_utf8_lossy(&remote.bytes(file)?.unwrap_or_default()).into_owned();
            // The folder may hold other files than ours.
            if let Ok(key) = PublicKey::parse(&text)
                && *file == format!("{}.pub", key.id)
            {
                keys.push((key, text.split_whitespace().last().unwrap_or_default().to_owned()));
            }
        }
        Ok(Self { remote, files, keys })
    }

    /// `None` if the name has gone.
    pub fn entry(&self, name: &str) -> Result<Option<Entry>> {
        let Some(lock) = self.remote.lock(name)? else { return Ok(None) };
        let manifest = self.remote.manifest(lock.current())?;
        let mut versions = vec![Version { id: lock.current(), stored_bytes: Some(self.bytes_of(&manifest)) }];
        for &id in &lock.versions()[1..] {
            let stored_bytes = self.remote.manifest(id).ok().map(|earlier| self.bytes_of(&earlier));
            versions.push(Version { id, stored_bytes });
        }
        let mut tables = Vec::new();
        for &id in &manifest.tables {
            tables.push(PublishedTable { id, header: self.header(id)?, stored_bytes: self.length(id) });
        }
        let mut spec_file = Object::spec_of_name(name, lock.current()).file_name();
        if !self.files.contains_key(&spec_file) {
            spec_file = Object::Spec(lock.current()).file_name();
        }
        let spec = self.remote.bytes(&spec_file)?;
        let spec = spec.map(|text| String::from_utf8_lossy(&text).into_owned());
        let keys = self.signers(name, &manifest)?;
        let mean = read_mean(self.remote, self.files, lock.current())?;
        Ok(Some(Entry { name: name.to_owned(), versions, keys, spec, manifest, tables, mean }))
    }

    /// The keys with which a fetch of this name would succeed.
    fn signers(&self, name: &str, manifest: &Manifest) -> Result<Vec<String>> {
        let file = Object::Manifest(manifest.id()).file_name();
        let mut lines = Vec::new();
        for (key, line) in &self.keys {
            match key.check(self.remote, &file, manifest.to_text().as_bytes(), Some(name)) {
                Ok(()) => lines.push(line.clone()),
                Err(error) if error.kind() == ErrorKind::Signature => {}
                Err(error) => return Err(error),
            }
        }
        Ok(lines)
    }

    fn length(&self, table: Id) -> u64 {
        self.files.get(&Object::Table(table).file_name()).copied().unwrap_or(0)
    }

    fn bytes_of(&self, manifest: &Manifest) -> u64 {
        manifest.distinct_tables().into_iter().map(|table| self.length(table)).sum()
    }

    fn header(&self, table: Id) -> Result<Header> {
        let file = Object::Table(table).file_name();
        let place = self.remote.place_of(&file);
        self.remote.retry.run(|| {
            let body = self.remote.body(&file, 0)?;
            let doubt = (!body.shows_cuts).then(|| "the host gave no length".to_owned());
            let mut start = Watched { bytes: body.reader, fault: doubt };
            match (Packed::peek_header(&mut start), start.fault) {
                (Ok(header), _) => Ok(header),
                (Err(_), Some(fault)) => Err(Failure::passing(&place, format!("the download stopped: {fault}"))),
                (Err(_), None) => {
                    let cause = format!("{place} is damaged; publish its database with --force");
                    Err(Error::new(ErrorKind::Remote, cause).into())
                }
            }
        })
    }
}

/// A reader that remembers its failure, so that a broken connection is not taken for a damaged file.
struct Watched {
    bytes: Box<dyn Read>,
    fault: Option<String>,
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer).inspect_err(|error| self.fault = Some(error.to_string()))
    }
}
