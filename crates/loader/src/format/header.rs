//! The header of a table: the part that is the same for every kind of problem.

use super::{Fields, VERSION, check_version};
use crate::error::ensure_sound;
use crate::{Error, ErrorKind, Result};

const MAGIC: &[u8; 8] = b"PDBFORGE";
const FIXED_BYTES: usize = 48;
const PAGE: usize = 4096;
const MAX_DESCRIPTION: usize = 1 << 20;
const MAX_HISTOGRAM: usize = 1 << 16;
const MAX_ENTRIES: u64 = 1 << 56;

/// What a table is a table of. This decides how its description and payload are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    /// The costs of one pattern of sliding tiles.
    Tiles = 1,
    /// The conflicts among all groups of so many sliding tiles.
    TileConflicts = 2,
    /// The costs of so many disks of the Towers of Hanoi.
    Hanoi = 3,
    /// A graph and its cliques.
    Cliques = 4,
    /// The costs of some pieces of a permutation puzzle.
    Pieces = 5,
}

impl TableKind {
    const ALL: [Self; 5] = [Self::Tiles, Self::TileConflicts, Self::Hanoi, Self::Cliques, Self::Pieces];
}

/// How many bits hold an entry. In all but `Bit`, a code of all ones means "no solution".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Encoding {
    /// One bit, read against a neighbour's value.
    Bit = 1,
    /// Four bits.
    Nibble = 4,
    /// Eight bits.
    Byte = 8,
    /// Sixteen bits.
    Word = 16,
}

impl Encoding {
    /// Every encoding, narrowest first.
    pub const ALL: [Self; 4] = [Self::Bit, Self::Nibble, Self::Byte, Self::Word];

    /// The encoding's word in a spec.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bit => "bit",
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

    /// An entry's code, from a payload followed by [`Header::TAIL`].
    #[inline(always)]
    pub fn read(self, payload: &[u8], entry: u64) -> u32 {
        let offset = self.offset(entry);
        let bytes = &payload[offset..offset + 2];
        u32::from(u16::from_le_bytes([bytes[0], bytes[1]])) >> (entry * self as u64 % 8) & self.all_ones()
    }

    fn from_bits(bits: u8) -> Result<Self> {
        let unknown = || Error::damaged(format!("no encoding has {bits} bits"));
        Self::ALL.into_iter().find(|&encoding| encoding as u8 == bits).ok_or_else(unknown)
    }
}

/// All that comes before a table's payload.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// What the table is a table of.
    pub kind: TableKind,
    /// Which table of that kind it is, in the kind's own fields.
    pub description: Vec<u8>,
    /// How the entries are stored.
    pub encoding: Encoding,
    /// What `encoding = "auto"` gives for these values.
    pub narrowest: Encoding,
    /// The count of entries, those without a solution included.
    pub entries: u64,
    /// The payload's length. A partial table's does not follow from its entries.
    pub payload_bytes: u64,
    /// How many entries have each value, from 0 to the largest.
    pub histogram: Vec<u64>,
}

impl Header {
    /// The zeros after the payload, which let a reader load a whole word at any entry.
    pub const TAIL: [u8; 8] = [0; 8];

    /// Where the payload starts.
    pub fn payload_offset(&self) -> usize {
        (FIXED_BYTES + 8 * self.histogram.len() + self.description.len()).next_multiple_of(PAGE)
    }

    /// The length of the whole table, unpacked.
    pub fn table_bytes(&self) -> u64 {
        self.payload_offset() as u64 + self.payload_bytes + Self::TAIL.len() as u64
    }

    /// The header's bytes, up to the payload.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(VERSION.to_le_bytes());
        bytes.extend([self.kind as u8, self.encoding as u8, self.narrowest as u8, 0]);
        for field in [self.entries, self.payload_offset() as u64, self.payload_bytes] {
            bytes.extend(field.to_le_bytes());
        }
        for length in [self.histogram.len(), self.description.len()] {
            bytes.extend((length as u32).to_le_bytes());
        }
        bytes.extend(self.histogram.iter().flat_map(|count| count.to_le_bytes()));
        bytes.extend(&self.description);
        bytes.resize(self.payload_offset(), 0);
        bytes
    }

    /// Reads the header at the start of `bytes`, which need not hold the payload.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let mut fields = Fields(bytes);
        ensure_sound!(fields.array("magic number")? == *MAGIC, "it does not start as a pdbforge table does");
        check_version(fields.u32("format version")?)?;
        let [kind, encoding, narrowest, _] = fields.array("kind and encoding")?;
        let kind = TableKind::ALL.into_iter().find(|&known| known as u8 == kind).ok_or_else(|| {
            Error::new(ErrorKind::NewerFormat, format!("this pdbforge knows no table of kind {kind}"))
        })?;
        let entries = fields.u64("count of entries")?;
        let payload_offset = fields.u64("payload offset")?;
        let payload_bytes = fields.u64("payload length")?;
        let values = fields.u32("histogram length")? as usize;
        let described = fields.u32("description length")? as usize;
        ensure_sound!(entries <= MAX_ENTRIES, "it claims {entries} entries");
        ensure_sound!(payload_bytes <= 2 * MAX_ENTRIES, "it claims a payload of {payload_bytes} bytes");
        ensure_sound!(values <= MAX_HISTOGRAM, "it claims a histogram of {values} values");
        ensure_sound!(described <= MAX_DESCRIPTION, "it claims a description of {described} bytes");
        let header = Self {
            kind,
            encoding: Encoding::from_bits(encoding)?,
            narrowest: Encoding::from_bits(narrowest)?,
            entries,
            payload_bytes,
            histogram: (0..values).map(|_| fields.u64("histogram")).collect::<Result<_>>()?,
            description: fields.bytes(described, "description")?.to_vec(),
        };
        let counted: u128 = header.histogram.iter().map(|&count| u128::from(count)).sum();
        ensure_sound!(counted <= u128::from(entries), "its histogram counts {counted} of {entries} entries");
        let expected = header.payload_offset() as u64;
        ensure_sound!(payload_offset == expected, "its payload starts at byte {payload_offset}, not {expected}");
        let is_canonical = bytes.iter().zip(header.to_bytes()).all(|(&found, expected)| found == expected);
        ensure_sound!(is_canonical, "its header has other bytes where zeros belong");
        Ok(header)
    }

    /// Refuses a table whose length is not the one that this header gives.
    pub fn check_length(&self, found: u64) -> Result<()> {
        let expected = self.table_bytes();
        ensure_sound!(found == expected, "it holds {found} bytes, and its header says {expected}");
        Ok(())
    }

    /// Refuses a complete table that has other than `entries` entries.
    pub fn check_entries(&self, entries: u64) -> Result<()> {
        let (found, bytes) = (self.entries, self.payload_bytes);
        ensure_sound!(found == entries, "it has {found} entries, and its pattern needs {entries}");
        ensure_sound!(bytes == self.encoding.bytes(entries), "a payload of {bytes} bytes cannot hold {found} entries");
        Ok(())
    }

    /// Refuses a table of another kind.
    pub fn check_kind(&self, kind: TableKind) -> Result<()> {
        if self.kind != kind {
            return Err(Error::new(ErrorKind::WrongKind, format!("it is a table of {:?}, not of {kind:?}", self.kind)));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn header() -> Header {
        Header {
            kind: TableKind::Tiles,
            description: vec![1, 2, 3],
            encoding: Encoding::Byte,
            narrowest: Encoding::Nibble,
            entries: 5 << 32,
            payload_bytes: 5 << 32,
            histogram: vec![1, 4 << 32],
        }
    }

    #[test]
    fn a_header_of_more_than_2_to_the_32_entries_reads_back() {
        let bytes = header().to_bytes();
        assert_eq!(bytes.len(), PAGE);
        assert_eq!(Header::parse(&bytes).unwrap(), header());
    }

    #[test]
    fn each_absurd_field_is_refused_by_name() {
        for (offset, cause) in [
            (0, "does not start"),
            (8, "format version is 255"),
            (12, "kind 255"),
            (13, "no encoding has 255 bits"),
            (23, "entries"),
            (24, "payload starts"),
            (39, "claims a payload"),
            (43, "claims a histogram"),
            (47, "claims a description"),
            (55, "histogram counts"),
        ] {
            let mut bytes = header().to_bytes();
            bytes[offset] = 255;
            let error = Header::parse(&bytes).unwrap_err().to_string();
            assert!(error.contains(cause), "byte {offset}: {error}");
        }
    }

    #[test]
    fn entries_are_read_from_the_low_bits_up() {
        let payload = [0x21, 0x43, 0x05, 0, 0];
        assert_eq!([0, 1, 2, 4].map(|entry| Encoding::Nibble.read(&payload, entry)), [1, 2, 3, 5]);
        assert_eq!([0, 1, 5, 8].map(|entry| Encoding::Bit.read(&payload, entry)), [1, 0, 1, 1]);
        assert_eq!([0, 1].map(|entry| Encoding::Word.read(&payload, entry)), [0x4321, 5]);
    }
}
