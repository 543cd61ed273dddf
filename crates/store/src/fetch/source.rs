//! Where a published store's files are read from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use pdbforge_core::Error;

use super::retry::Failure;

/// One flat folder of files, here or far away.
pub trait Source: Sync {
    /// What to call it in errors. It holds no secret.
    fn place(&self) -> String;

    /// Starts to read a file, from `offset` if it can.
    fn get(&self, file: &str, offset: u64) -> Result<Answer<Body>, Failure>;

    /// What to call one of its files.
    fn place_of(&self, file: &str) -> String {
        format!("{}/{file}", self.place().trim_end_matches('/'))
    }
}

/// What a source has under a name.
pub enum Answer<T> {
    File(T),
    Missing,
    /// It does not say whether there is such a file. A bucket that may not be listed answers 403 for a
    /// missing one, and some hosts send a web page.
    Withheld(Error),
}

/// The rest of a file.
pub struct Body {
    /// Its bytes from `start` on.
    pub reader: Box<dyn Read>,
    /// The offset that was asked for, or 0.
    pub start: u64,
    /// The whole file's length, if the source says.
    pub length: Option<u64>,
    /// Whether a cut would be noticed. It is not where a host ends a file by closing the connection.
    pub shows_cuts: bool,
}

pub struct Folder(pub PathBuf);

impl Source for Folder {
    fn place(&self) -> String {
        self.0.display().to_string()
    }

    fn get(&self, file: &str, offset: u64) -> Result<Answer<Body>, Failure> {
        match open_at(&self.0.join(file), offset) {
            Ok(body) => Ok(Answer::File(body)),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Failure::lasting(&self.place_of(file), error)),
            Err(_) if self.0.is_dir() => Ok(Answer::Missing),
            Err(_) => Err(Failure::lasting(&self.place(), "there is no such folder")),
        }
    }
}

fn open_at(path: &Path, offset: u64) -> io::Result<Body> {
    let mut file = File::open(path)?;
    let length = file.metadata()?.len();
    let start = if offset < length { offset } else { 0 };
    file.seek(SeekFrom::Start(start))?;
    Ok(Body { reader: Box::new(file), start, length: Some(length), shows_cuts: true })
}
