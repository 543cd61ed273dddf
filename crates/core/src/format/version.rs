//! The version that every file of the format starts with.

use crate::error::ensure_sound;
use crate::{Error, ErrorKind, Result};

/// A file has the lowest version that can say what it holds, and for most that is this.
pub const FIRST_VERSION: u32 = 1;

/// The newest format version that this code reads.
pub const VERSION: u32 = 3;

/// Refuses a version that this code cannot read, of a sort of file whose `newest` is this.
pub fn check_version(found: u32, newest: u32) -> Result<()> {
    ensure_sound!(found != 0, "there is no format version 0");
    if found > newest {
        let cause = format!("its format version is {found}, and this pdbforge reads up to {newest}");
        return Err(Error::new(ErrorKind::NewerFormat, cause));
    }
    Ok(())
}
