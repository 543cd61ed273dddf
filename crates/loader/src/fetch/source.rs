//! Where a published store's files are read from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;

use super::http::Website;
use super::retry::{Failure, Patience};
use crate::{Error, ErrorKind, Result};

/// One flat folder of files, here or far away.
pub trait Source: Sync {
    /// What to call it in errors. It holds no secret.
    fn place(&self) -> String;

    /// Starts to read a file, from `offset` if it can; `None` if there is no such file.
    fn get(&self, file: &str, offset: u64) -> Result<Option<Body>, Failure>;
}

/// The rest of a file.
pub struct Body {
    /// Its bytes from `start` on.
    pub reader: Box<dyn Read>,
    /// The offset that was asked for, or 0.
    pub start: u64,
    /// The whole file's length, if the source says.
    pub length: Option<u64>,
}

/// The source at an HTTP or HTTPS address, or in a folder.
pub fn open(url: &str, patience: Patience) -> Result<Box<dyn Source>> {
    match url.split_once("://").map(|(scheme, rest)| (scheme.to_ascii_lowercase(), rest)) {
        None => Ok(Box::new(Folder(url.into()))),
        Some((scheme, path)) if scheme == "file" => {
            Ok(Box::new(Folder(percent_encoding::percent_decode_str(path).decode_utf8_lossy().as_ref().into())))
        }
        Some((scheme, _)) if scheme == "http" || scheme == "https" => Ok(Box::new(Website::new(url, patience)?)),
        Some((scheme, _)) => {
            Err(Error::new(ErrorKind::Reference, format!("a store cannot be fetched over {scheme}://")))
        }
    }
}

struct Folder(PathBuf);

impl Source for Folder {
    fn place(&self) -> String {
        self.0.display().to_string()
    }

    fn get(&self, file: &str, offset: u64) -> Result<Option<Body>, Failure> {
        let path = self.0.join(file);
        let open = || {
            let mut file = File::open(&path)?;
            let length = file.metadata()?.len();
            let start = file.seek(SeekFrom::Start(if offset < length { offset } else { 0 }))?;
            Ok::<_, io::Error>(Body { reader: Box::new(file), start, length: Some(length) })
        };
        match open() {
            Err(error) if error.kind() == io::ErrorKind::NotFound && self.0.is_dir() => Ok(None),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Err(Failure::lasting(&self.place(), "there is no such folder"))
            }
            body => body.map(Some).map_err(|error| Failure::lasting(&path.display().to_string(), error)),
        }
    }
}
