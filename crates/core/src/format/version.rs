//! The version that every file of the format starts with.

use crate::error::ensure_sound;
use crate::{Error, ErrorKind, Result};

/// The format version that this code writes, and the newest that it reads.
pub const VERSION: u32 = 1;

/// Refuses a version that this code cannot read.
pub fn check_version(found: u32) -> Result<()> {
    ensure_sound!(found != 0, "there is no format version 0");
    if found > VERSION {
        let cause = format!("its format version is {found}, and this pdbforge reads up to {VERSION}");
        return Err(Error::new(ErrorKind::NewerFormat, cause));
    }
    Ok(())
}
