//! A published store's small files: its index, lock files and manifests. None of them is trusted.

use std::io::Read;

use super::retry::{Failure, Patience};
use super::source::Source;
use crate::error::ensure_sound;
use crate::format::{Lines, Lock, Manifest, VERSION, check_version};
use crate::layout::Layout;
use crate::reference::{Catalogue, check_name};
use crate::shelf::Object;
use crate::{Error, ErrorKind, Id, Result};

/// The file that lists a published store's names, since a static host lists nothing.
pub const INDEX: &str = "index.txt";
const TITLE: &str = "pdbforge-index";
const MAX_BYTES: u64 = 1 << 20;

/// The index of a store with these names.
pub fn index_text(names: &[String]) -> String {
    Lines::line(TITLE, [VERSION]) + &names.iter().map(|name| Lines::line("name", [name])).collect::<String>()
}

fn parse_index(bytes: &[u8]) -> Result<Vec<String>> {
    let text = String::from_utf8_lossy(bytes);
    check_version(Lines::new(&text).one(TITLE)?)?;
    let name = |line: &str| {
        let name = line.strip_prefix("name ").unwrap_or_default();
        check_name(name).map(|()| name.to_owned()).map_err(|error| Error::damaged(error.to_string()))
    };
    text.lines().skip(1).map(name).collect()
}

/// A published store.
pub struct Remote {
    /// Where its files are read from.
    pub source: Box<dyn Source>,
    /// How long that is borne with.
    pub patience: Patience,
}

impl Remote {
    /// The store that `source` holds.
    pub fn new(source: Box<dyn Source>, patience: Patience) -> Self {
        Self { source, patience }
    }

    pub(super) fn place_of(&self, file: &str) -> String {
        format!("{}/{file}", self.source.place().trim_end_matches('/'))
    }

    /// Says that the fault is in a published file, and not in a store of the user's.
    pub(super) fn blame(&self, file: &str, error: Error) -> Error {
        let remedy = match error.kind() {
            ErrorKind::Damaged | ErrorKind::Missing => {
                "nothing of it was kept; its publisher must run `pdbforge publish --force`"
            }
            ErrorKind::NewerFormat => "upgrade pdbforge",
            _ => return error,
        };
        Error::new(ErrorKind::Remote, format!("{}: {}; {remedy}", self.place_of(file), error.cause()))
    }

    pub(super) fn missing(&self, file: &str) -> Error {
        self.blame(file, Error::new(ErrorKind::Missing, "there is no such file (404)"))
    }

    /// What `parse` makes of a small file, if there is one.
    pub fn read<T>(&self, file: &str, parse: impl Fn(&[u8]) -> Result<T>) -> Result<Option<T>> {
        let bytes = self.patience.insist(|| {
            let Some(body) = self.source.get(file, 0)? else { return Ok(None) };
            let mut bytes = Vec::new();
            body.reader
                .take(MAX_BYTES + 1)
                .read_to_end(&mut bytes)
                .map_err(|error| Failure::passing(&self.place_of(file), error))?;
            Ok(Some(bytes))
        })?;
        let checked = |bytes: Vec<u8>| {
            ensure_sound!(
                bytes.len() as u64 <= MAX_BYTES,
                "it is longer than the {MAX_BYTES} bytes that such a file may have"
            );
            parse(&bytes)
        };
        bytes.map(checked).transpose().map_err(|error| self.blame(file, error))
    }

    /// The manifest that goes by `id`, if its groups may be combined as it says.
    pub fn manifest(&self, id: Id) -> Result<Manifest> {
        let file = Object::Manifest(id).file_name();
        let parse = |bytes: &[u8]| {
            let manifest = Manifest::parse(bytes, id)?;
            Layout::parse(&manifest)?;
            Ok(manifest)
        };
        self.read(&file, parse)?.ok_or_else(|| self.missing(&file))
    }
}

impl Catalogue for Remote {
    const REMEDY: &str = "is this the address of a published store?";
    const IS_TRUSTED: bool = false;

    fn place(&self) -> String {
        self.source.place()
    }

    fn names(&self) -> Result<Vec<String>> {
        Ok(self.read(INDEX, parse_index)?.unwrap_or_default())
    }

    fn lock(&self, name: &str) -> Result<Option<Lock>> {
        self.read(&format!("{name}.lock"), Lock::parse)
    }

    fn ids(&self) -> Result<Vec<Id>> {
        let locks = self.names()?.iter().map(|name| self.lock(name)).collect::<Result<Vec<_>>>()?;
        Ok(locks.iter().flatten().flat_map(Lock::versions).copied().collect())
    }
}
