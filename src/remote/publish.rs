//! Copies databases to a published store: only what it lacks, and each name after all it leads to.

use std::collections::BTreeMap;
use std::io::BufReader;

use pdbforge_loader::Id;
use pdbforge_loader::internal::fetch::{INDEX, Remote, index_text, signature_name};
use pdbforge_loader::internal::{Catalogue, Header, Object, check_name, packed};

use super::catalogue::{self, Entry, Version};
use super::{Destination, Signer};
use crate::describe::Description;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::store::Store;

pub struct Publisher<'a> {
    pub store: &'a Store,
    pub destination: &'a dyn Destination,
    /// The same place, for reading.
    pub remote: &'a Remote,
    pub signer: Option<&'a Signer>,
    /// Send tables even if a file of their length is there.
    pub force: bool,
}

impl Publisher<'_> {
    /// Publishes one database, and returns how many tables that sent and their bytes.
    pub fn database(&self, name: &str, id: Id, progress: &dyn Progress) -> Result<(usize, u64)> {
        let manifest = self.store.shelf.manifest(id)?;
        let there: BTreeMap<_, _> = self.destination.files()?.into_iter().collect();
        let mut missing = Vec::new();
        for table in manifest.distinct_tables() {
            let (length, object) = (self.store.facts(table)?.stored_bytes, Object::Table(table));
            if self.force || there.get(&object.file_name()) != Some(&length) {
                missing.push((object, length));
            }
        }
        let bytes = missing.iter().map(|&(_, length)| length).sum();
        progress.stage("sending", bytes);
        for &(object, _) in &missing {
            self.destination.put_file(&object.file_name(), &self.store.shelf.open(object)?, progress)?;
        }
        for (object, text) in self
            .store
            .spec_text(id)
            .map(|spec| (Object::Spec(id), spec))
            .into_iter()
            .chain([(Object::Manifest(id), manifest.to_text())])
        {
            let file = object.file_name();
            self.put_changed(&file, text.as_bytes())?;
            if let Some(signer) = self.signer {
                let old = self.read(&signature_name(&file))?;
                if let Some(signature) = signer.sign(text.as_bytes(), name, old.as_deref())? {
                    self.destination.put(&signature_name(&file), signature.as_bytes())?;
                }
            }
        }
        self.destination.set_name(name, id)?;
        Ok((missing.len(), bytes))
    }

    fn read(&self, file: &str) -> Result<Option<Vec<u8>>> {
        Ok(self.remote.read(file, |bytes| Ok(bytes.to_vec()))?)
    }

    fn put_changed(&self, file: &str, content: &[u8]) -> Result<()> {
        match self.read(file) {
            Ok(Some(old)) if old == content => Ok(()),
            _ => self.destination.put(file, content),
        }
    }

    /// Writes the index and the catalogue page, for every name there and not only ours. Returns what
    /// kept any from the page.
    pub fn front_matter(&self, address: &str) -> Result<Vec<Error>> {
        let (mut written, mut faults) = (None, Vec::new());
        // A publisher beside us may add a name, and then write an index that we replace.
        loop {
            let files: BTreeMap<_, _> = self.destination.files()?.into_iter().collect();
            let names =
                files.keys().filter_map(|file| file.strip_suffix(".lock")).filter(|name| check_name(name).is_ok());
            let mut names: Vec<_> = names.map(str::to_owned).collect();
            names.sort_unstable();
            if written.as_ref() == Some(&names) {
                return Ok(faults);
            }
            self.put_changed(INDEX, index_text(&names).as_bytes())?;
            faults.clear();
            let entries: Vec<_> = names
                .iter()
                .filter_map(|name| self.entry(name, &files).map_err(|fault| faults.push(fault)).ok().flatten())
                .collect();
            let key = self.signer.map(|signer| signer.public.as_str());
            self.put_changed("index.html", catalogue::page(address, key, &entries).as_bytes())?;
            written = Some(names);
        }
    }

    fn entry(&self, name: &str, files: &BTreeMap<String, u64>) -> Result<Option<Entry>> {
        let Some(lock) = self.remote.lock(name)? else { return Ok(None) };
        let length = |table: Id| files.get(&Object::Table(table).file_name()).copied().unwrap_or(0);
        let version = |&id: &Id| Version {
            id,
            stored_bytes: self
                .remote
                .manifest(id)
                .ok()
                .map(|manifest| manifest.distinct_tables().into_iter().map(length).sum()),
        };
        let manifest = self.remote.manifest(lock.current())?;
        Ok(Some(Entry {
            name: name.to_owned(),
            versions: lock.versions().iter().map(version).collect(),
            signed: files.contains_key(&signature_name(&Object::Manifest(lock.current()).file_name())),
            spec: self
                .read(&Object::Spec(lock.current()).file_name())?
                .map(|text| String::from_utf8_lossy(&text).into_owned()),
            tables: manifest
                .tables
                .iter()
                .map(|&table| Ok((table, self.header(table)?, length(table))))
                .collect::<Result<_>>()?,
            description: Description::new(&manifest)?,
        }))
    }

    fn header(&self, table: Id) -> Result<Header> {
        let file = Object::Table(table).file_name();
        let body = self.remote.patience.insist(|| self.remote.source.get(&file, 0))?;
        let body = body.ok_or_else(|| Error::Failed(format!("{}/{file} is missing", self.remote.place())))?;
        packed::peek_header(BufReader::new(body.reader)).map_err(|_| {
            Error::Failed(format!("{}/{file} is damaged; publish its database with --force", self.remote.place()))
        })
    }
}
