//! How a table's entries lie in its payload.

use crate::{Error, Result};

/// How many bits hold an entry. From `Nibble` up, a code of all ones means "no solution".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Encoding {
    /// One bit, read against a neighbour's value.
    Bit = 1,
    /// Two bits, which give a lower bound: see [`Stripes`](crate::permutation::coloured::Stripes).
    TwoBit = 2,
    /// Four bits.
    Nibble = 4,
    /// Eight bits.
    Byte = 8,
    /// Sixteen bits.
    Word = 16,
}

impl Encoding {
    /// Every encoding, narrowest first.
    pub const ALL: [Self; 5] = [Self::Bit, Self::TwoBit, Self::Nibble, Self::Byte, Self::Word];

    /// The encoding's word in a spec.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bit => "bit",
            Self::TwoBit => "two-bit",
            Self::Nibble => "nibble",
            Self::Byte => "byte",
            Self::Word => "word",
        }
    }

    /// The code with every bit set.
    #[inline(always)]
    pub fn all_ones(self) -> u32 {
        (1 << self as u32) - 1
    }

    /// The bytes that so many entries fill.
    pub fn bytes(self, entries: u64) -> u64 {
        (entries * self as u64).div_ceil(8)
    }

    /// The byte of the payload where an entry starts.
    #[inline(always)]
    pub fn offset(self, entry: u64) -> usize {
        (entry * self as u64 / 8) as usize
    }

    /// An entry's code, from a payload followed by [`Header::TAIL`](super::Header::TAIL).
    #[inline(always)]
    pub fn read(self, payload: &[u8], entry: u64) -> u32 {
        let offset = self.offset(entry);
        let bytes = &payload[offset..offset + 2];
        u32::from(u16::from_le_bytes([bytes[0], bytes[1]])) >> (entry * self as u64 % 8) & self.all_ones()
    }

    pub(super) fn from_bits(bits: u8) -> Result<Self> {
        let unknown = || Error::damaged(format!("no encoding has {bits} bits"));
        Self::ALL.into_iter().find(|&encoding| encoding as u8 == bits).ok_or_else(unknown)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_read_from_the_low_bits_up() {
        let payload = [0x21, 0x43, 0x05, 0, 0];
        assert_eq!([0, 1, 2, 4].map(|entry| Encoding::Nibble.read(&payload, entry)), [1, 2, 3, 5]);
        assert_eq!([0, 1, 5, 8].map(|entry| Encoding::Bit.read(&payload, entry)), [1, 0, 1, 1]);
        assert_eq!([0, 1].map(|entry| Encoding::Word.read(&payload, entry)), [0x4321, 5]);
    }
}
