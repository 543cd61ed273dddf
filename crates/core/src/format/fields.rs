//! Little-endian fields, read with bounds checks.

use crate::{Error, Result};

/// A cursor over fixed-width fields. Each read names its field, for the error.
#[derive(Clone, Debug)]
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    /// The next `length` bytes.
    pub fn bytes(&mut self, length: usize, field: &str) -> Result<&'a [u8]> {
        self.0.split_off(..length).ok_or_else(|| Error::damaged(format!("it ends within its {field}")))
    }

    /// The next `N` bytes.
    pub fn array<const N: usize>(&mut self, field: &str) -> Result<[u8; N]> {
        let bytes = self.bytes(N, field)?;
        Ok(std::array::from_fn(|i| bytes[i]))
    }

    /// The next byte.
    pub fn u8(&mut self, field: &str) -> Result<u8> {
        self.array(field).map(u8::from_le_bytes)
    }

    /// The next four bytes.
    pub fn u32(&mut self, field: &str) -> Result<u32> {
        self.array(field).map(u32::from_le_bytes)
    }

    /// The next eight bytes.
    pub fn u64(&mut self, field: &str) -> Result<u64> {
        self.array(field).map(u64::from_le_bytes)
    }

    /// Refuses any bytes after the last `field`.
    pub fn end(self, field: &str) -> Result<()> {
        match self.0.len() {
            0 => Ok(()),
            stray => Err(Error::damaged(format!("it has {stray} bytes after its {field}"))),
        }
    }

    /// The one of `choices` whose position is the next byte.
    pub fn choice<T: Copy>(&mut self, choices: &[T], field: &str) -> Result<T> {
        let code = self.u8(field)?;
        match choices.get(usize::from(code)) {
            Some(&choice) => Ok(choice),
            None => Err(Error::damaged(format!("its {field} has the unknown code {code}"))),
        }
    }
}
