//! A published store's small files: its index, lock files and manifests. None of them is trusted.

use std::io::Read;

use pdbforge_core::format::{Index, Lock, Manifest};
use pdbforge_core::{Error, ErrorKind, Id, Result, check_manifest};

use super::open::source_at;
use super::retry::{Failure, RetryPolicy};
use super::source::Source;
use crate::files::read_at_most;
use crate::object::Object;
use crate::resolver::Resolver;

const MAX_BYTES: u64 = 1 << 20;

/// A published store.
pub struct Remote {
    pub(crate) source: Box<dyn Source>,
    pub(crate) retry: RetryPolicy,
}

impl Remote {
    /// The store at an HTTP or HTTPS address, or in a folder.
    pub fn open(url: &str, retry: RetryPolicy) -> Result<Self> {
        Ok(Self { source: source_at(url, retry)?, retry })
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
        Error::new(ErrorKind::Remote, format!("{}: {}; {remedy}", self.place_of(file), error.detail()))
    }

    pub(super) fn missing(&self, file: &str) -> Error {
        self.blame(file, Error::new(ErrorKind::Missing, "there is no such file (404)"))
    }

    /// What `parse` makes of a small file, if there is one.
    pub(crate) fn read<T>(&self, file: &str, parse: impl Fn(&[u8]) -> Result<T>) -> Result<Option<T>> {
        let bytes = self.retry.run(|| {
            let Some(body) = self.source.get(file, 0)? else { return Ok(None) };
            let mut bytes = Vec::new();
            body.reader
                .take(MAX_BYTES + 1)
                .read_to_end(&mut bytes)
                .map_err(|error| Failure::passing(&self.place_of(file), error))?;
            Ok(Some(bytes))
        })?;
        let checked = |bytes: Vec<u8>| parse(&read_at_most(&bytes[..], MAX_BYTES)?);
        bytes.map(checked).transpose().map_err(|error| self.blame(file, error))
    }

    /// The manifest that goes by `id`, if its groups may be combined as it says.
    pub(crate) fn manifest(&self, id: Id) -> Result<Manifest> {
        let file = Object::Manifest(id).file_name();
        let parse = |bytes: &[u8]| {
            let manifest = Manifest::parse(bytes, id)?;
            check_manifest(&manifest)?;
            Ok(manifest)
        };
        self.read(&file, parse)?.ok_or_else(|| self.missing(&file))
    }
}

impl Resolver for Remote {
    const REMEDY: &str = "is this the address of a published store?";
    const IS_TRUSTED: bool = false;

    fn place(&self) -> String {
        self.source.place()
    }

    fn names(&self) -> Result<Vec<String>> {
        Ok(self.read(Index::FILE, Index::parse)?.unwrap_or_default().0)
    }

    fn lock(&self, name: &str) -> Result<Option<Lock>> {
        self.read(&format!("{name}.lock"), Lock::parse)
    }

    fn ids(&self) -> Result<Vec<Id>> {
        let locks = self.names()?.iter().map(|name| self.lock(name)).collect::<Result<Vec<_>>>()?;
        Ok(locks.iter().flatten().flat_map(Lock::versions).copied().collect())
    }
}
