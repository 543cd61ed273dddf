//! Where a published store's files are read from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;

use super::retry::Failure;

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

pub struct Folder(pub PathBuf);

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
