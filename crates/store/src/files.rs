//! Small steps on files and folders, and errors that name them.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use pdbforge_core::{Error, ErrorKind, Result};

/// Blames a file for a failure.
pub trait Blame<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T, E: Into<Error>> Blame<T> for Result<T, E> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|error| error.into().at(path))
    }
}

pub fn damaged(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Damaged, cause)
}

/// Whether an error is about a file's bytes, and not about getting at them.
pub fn shows_damage(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Damaged | ErrorKind::NewerFormat)
}

/// The names in a folder, in order; none if there is no such folder.
pub fn file_names(folder: &Path) -> Result<Vec<String>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.at(folder)?,
    };
    let mut names = Vec::new();
    for entry in entries {
        // None of our files has a name that is not UTF-8.
        if let Ok(name) = entry.at(folder)?.file_name().into_string() {
            names.push(name);
        }
    }
    names.sort_unstable();
    Ok(names)
}

/// Reads a small file whole, and refuses one that is not small.
pub fn read_at_most(source: impl Read, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(damaged(format!("it is longer than the {limit} bytes that such a file may have")));
    }
    Ok(bytes)
}
