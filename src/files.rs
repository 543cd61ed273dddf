//! Reads a spec, or a file that a spec names.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Error, ErrorKind, Result, fail};

/// No spec is longer.
pub const MOST_SPEC_BYTES: u64 = 1 << 20;

/// All of a file, unless that is more than `most` bytes, as `limit` says.
pub fn read(path: &Path, most: u64, limit: &str) -> Result<Vec<u8>> {
    let unreadable = |cause| Error::new(ErrorKind::Spec, format!("cannot read {}: {cause}", path.display()));
    let file = File::open(path).map_err(unreadable)?;
    // A pipe has no length until it has been read.
    let length = file.metadata().map_err(unreadable)?.len();
    let mut bytes = Vec::new();
    if length <= most {
        bytes.reserve(length as usize + 1);
        file.take(most + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if length > most || bytes.len() as u64 > most {
        fail!(Spec, "{}: {limit}", path.display());
    }
    Ok(bytes)
}
