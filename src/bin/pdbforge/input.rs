//! A file that the user names, or standard input.

use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use crate::error::{OnFile, Result, refuse};

#[derive(Clone, Copy)]
pub struct Input<'a>(Option<&'a Path>);

impl<'a> Input<'a> {
    /// No path, or `-`, is standard input.
    pub fn new(path: Option<&'a Path>) -> Self {
        Self(path.filter(|&path| path != Path::new("-")))
    }

    fn name(self) -> &'a Path {
        self.0.unwrap_or(Path::new("standard input"))
    }

    pub fn is_keyboard(self) -> bool {
        self.0.is_none() && io::stdin().is_terminal()
    }

    /// Its length, where that is known before it is read, and otherwise 0.
    pub fn length(self) -> Result<u64> {
        match self.0 {
            Some(path) => Ok(path.metadata().on_input(path)?.len()),
            None => Ok(0),
        }
    }

    /// All of it, unless that is more than `most` bytes, as `limit` says.
    pub fn read(self, most: u64, limit: &str) -> Result<Vec<u8>> {
        let length = self.length()?;
        let mut bytes = Vec::new();
        if length <= most {
            let source: Box<dyn Read> = match self.0 {
                Some(path) => Box::new(File::open(path).on_input(path)?),
                None => Box::new(io::stdin()),
            };
            bytes.reserve(length as usize + 1);
            source.take(most + 1).read_to_end(&mut bytes).on_input(self.name())?;
        }
        if length.max(bytes.len() as u64) > most {
            refuse!("{self}: {limit}");
        }
        Ok(bytes)
    }
}

impl fmt::Display for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().display().fmt(f)
    }
}
