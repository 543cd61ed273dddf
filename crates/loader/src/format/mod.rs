//! The files of a store, each with its reader and its writer. `docs/format.md` specifies them.

mod fields;
pub mod hash;
mod header;
mod lock;
mod manifest;
pub mod packed;

pub use fields::Fields;
pub use header::{Encoding, Header, TableKind};
pub use lock::Lock;
pub use manifest::{Lines, Manifest};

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
