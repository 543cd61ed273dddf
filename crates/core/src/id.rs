//! Names that come from content.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind};

/// The BLAKE3 hash of a table's or a manifest's uncompressed bytes, written as 64 hex digits.
///
/// ```
/// let text = "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262";
/// let id: pdbforge_loader::Id = text.parse()?;
/// assert_eq!(id.to_string(), text);
/// assert_eq!(format!("{id:.8}"), "af1349b9");
/// # Ok::<(), pdbforge_loader::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(crate) [u8; 32]);

impl Id {
    /// The id of this content.
    pub fn of(content: &[u8]) -> Self {
        Self(blake3::hash(content).into())
    }
}

impl FromStr for Id {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match blake3::Hash::from_hex(text) {
            Ok(hash) => Ok(Self(hash.into())),
            Err(_) => Err(Error::new(ErrorKind::Reference, format!("{text:.80?} is not an id of 64 hex digits"))),
        }
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&blake3::Hash::from(self.0).to_hex())
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
