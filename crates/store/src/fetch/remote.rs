//! A published store's small files: its index, lock files and manifests. None of them is trusted.

use std::io::Read;

use pdbforge_core::format::{Index, Lock, Manifest, plain_text};
use pdbforge_core::{Error, ErrorKind, Id, Result, check_manifest};

use super::open::Place;
use super::retry::{Failure, RetryPolicy};
use super::source::{Answer, Body, Folder, Source};
use super::website::Website;
use super::wrapping::unwrap;
use crate::files::read_at_most;
use crate::object::Object;
use crate::resolver::Resolver;

/// No small file is longer.
const MAX_BYTES: u64 = Manifest::MAX_BYTES;

/// A published store.
pub struct Remote {
    pub(crate) source: Box<dyn Source>,
    pub(crate) retry: RetryPolicy,
}

impl Remote {
    /// The store at an HTTP or HTTPS address, or in a folder.
    pub fn open(url: &str, retry: RetryPolicy) -> Result<Self> {
        let source: Box<dyn Source> = match Place::of(url) {
            Place::Folder(path) => Box::new(Folder(path)),
            Place::Website => Box::new(Website::new(url, retry)?),
            Place::Other(scheme) => {
                return Err(Error::new(ErrorKind::Reference, format!("a store cannot be fetched over {scheme}://")));
            }
        };
        Ok(Self { source, retry })
    }

    pub(crate) fn place_of(&self, file: &str) -> String {
        self.source.place_of(file)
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

    fn missing(&self, file: &str) -> Error {
        self.blame(file, Error::new(ErrorKind::Missing, "there is no such file (404)"))
    }

    /// One try to start reading a file, from `offset` if it can.
    fn get(&self, file: &str, offset: u64) -> Result<Answer<Body>, Failure> {
        match self.source.get(file, offset)? {
            Answer::File(body) if body.start == 0 => unwrap(&self.place_of(file), file, body),
            answer => Ok(answer),
        }
    }

    /// The same, for a file that must be there.
    pub(crate) fn body(&self, file: &str, offset: u64) -> Result<Body, Failure> {
        match self.get(file, offset)? {
            Answer::File(body) => Ok(body),
            Answer::Missing => Err(self.missing(file).into()),
            Answer::Withheld(error) => Err(error.into()),
        }
    }

    /// What `parse` makes of a small file.
    pub(super) fn look_for<T>(&self, file: &str, parse: impl Fn(&[u8]) -> Result<T>) -> Result<Answer<T>> {
        Ok(match self.small_file(file)? {
            Answer::File(bytes) => {
                let parsed = read_at_most(&bytes[..], MAX_BYTES).and_then(|bytes| parse(&bytes));
                Answer::File(parsed.map_err(|error| self.blame(file, error))?)
            }
            Answer::Missing => Answer::Missing,
            Answer::Withheld(error) => Answer::Withheld(error),
        })
    }

    /// The same, where a file that is withheld is an error.
    fn read<T>(&self, file: &str, parse: impl Fn(&[u8]) -> Result<T>) -> Result<Option<T>> {
        match self.look_for(file, parse)? {
            Answer::File(parsed) => Ok(Some(parsed)),
            Answer::Missing => Ok(None),
            Answer::Withheld(error) => Err(error),
        }
    }

    /// A small file as it is.
    pub(crate) fn bytes(&self, file: &str) -> Result<Option<Vec<u8>>> {
        self.read(file, |bytes| Ok(bytes.to_vec()))
    }

    /// A file's bytes, up to one past the limit. Where a cut would not show, they must come twice alike.
    fn small_file(&self, file: &str) -> Result<Answer<Vec<u8>>> {
        let place = self.place_of(file);
        let mut unconfirmed = None;
        self.retry.run(|| {
            let body = match self.get(file, 0)? {
                Answer::File(body) => body,
                Answer::Missing => return Ok(Answer::Missing),
                Answer::Withheld(error) => return Ok(Answer::Withheld(error)),
            };
            let mut bytes = Vec::new();
            let read = body.reader.take(MAX_BYTES + 1).read_to_end(&mut bytes);
            read.map_err(|error| Failure::passing(&place, format!("the download stopped: {error}")))?;
            if body.shows_cuts || unconfirmed.as_ref() == Some(&bytes) {
                return Ok(Answer::File(bytes));
            }
            match unconfirmed.replace(bytes) {
                None => Err(Failure::Interrupted),
                Some(_) => Err(Failure::passing(&place, "the host gives no length, and the download stopped early")),
            }
        })
    }

    /// The manifest that goes by `id`, if its groups may be combined as it says.
    pub(crate) fn manifest(&self, id: Id) -> Result<Manifest> {
        let file = Object::Manifest(id).file_name();
        let parse = |bytes: &[u8]| {
            let manifest = Manifest::parse(&plain_text(bytes), id)?;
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
        Ok(self.read(Index::FILE, parse_index)?.unwrap_or_default().0)
    }

    fn lock(&self, name: &str) -> Result<Option<Lock>> {
        match self.look_for(&format!("{name}.lock"), Lock::parse)? {
            Answer::File(lock) => Ok(Some(lock)),
            Answer::Missing => Ok(None),
            // The index says what the host will not.
            Answer::Withheld(error) => match self.read(Index::FILE, parse_index) {
                Ok(Some(Index(names))) if !names.iter().any(|listed| listed == name) => Ok(None),
                _ => Err(error),
            },
        }
    }
}

fn parse_index(bytes: &[u8]) -> Result<Index> {
    Index::parse(&plain_text(bytes))
}
