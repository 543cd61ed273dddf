//! The header of a table: the part that is the same for every kind of problem.

use super::encoding::Encoding;
use super::fields::Fields;
use super::version::{FIRST_VERSION, VERSION, check_version};
use crate::error::ensure_sound;
use crate::{Error, ErrorKind, Result};

const MAGIC: &[u8; 8] = b"PDBFORGE";
/// Where the magic number and the version end.
const VERSION_END: usize = 12;
/// The length of the fields before the histogram.
const FIXED_BYTES: usize = 48;
/// The payload starts at a multiple of this.
const PAGE: usize = 4096;
const MAX_HISTOGRAM: usize = 1 << 16;
const MAX_ENTRIES: u64 = 1 << 56;
/// The widest encoding takes two bytes an entry.
const MAX_PAYLOAD: u64 = 2 * MAX_ENTRIES;
const LAST_KIND_OF_FIRST_VERSION: u8 = 5;
const KIND_OF_SECOND_VERSION: u8 = 6;
/// Past the first version an entry may stand for a class of states, which has at most so many.
const MAX_STATES_PER_ENTRY: u64 = 255;

/// What a table is a table of, which decides how its description and payload are read. Each kind of
/// problem has the numbers of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableKind(pub u8);

impl TableKind {
    /// That of the tables of a database with costs.
    pub const WEIGHTED: Self = Self(7);

    /// The format version that such a table has.
    pub fn version(self) -> u32 {
        match self.0 {
            ..=LAST_KIND_OF_FIRST_VERSION => FIRST_VERSION,
            KIND_OF_SECOND_VERSION => 2,
            _ => VERSION,
        }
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
    /// How many states have each value, from 0 to the largest. Without symmetry, each is an entry. Where costs are too
    /// high for that, each count is of a whole [step](Self::histogram_step) of them.
    pub histogram: Vec<u64>,
}

impl Header {
    /// No description is longer.
    pub const MAX_DESCRIPTION: usize = 1 << 20;

    /// The zeros after the payload, which let a reader load a whole word at any entry.
    pub const TAIL: [u8; 8] = [0; 8];

    /// Where the payload starts.
    pub(crate) fn payload_offset(&self) -> usize {
        let histogram_bytes = size_of::<u64>() * self.histogram.len();
        (FIXED_BYTES + histogram_bytes + self.description.len()).next_multiple_of(PAGE)
    }

    /// The length of the whole table, unpacked.
    pub fn table_bytes(&self) -> u64 {
        self.payload_offset() as u64 + self.payload_bytes + Self::TAIL.len() as u64
    }

    /// How many consecutive costs share a count of the histogram. It is 1 unless a cost is over 65,534.
    pub fn histogram_step(&self) -> u32 {
        match self.description.last() {
            Some(&shift) if self.kind == TableKind::WEIGHTED => 1 << shift.min(16),
            _ => 1,
        }
    }

    /// The largest of the values that the histogram counts, rounded down to its [step](Self::histogram_step).
    pub fn largest(&self) -> u64 {
        self.histogram.len().saturating_sub(1) as u64 * u64::from(self.histogram_step())
    }

    /// The mean of those values, each rounded down in the same way.
    pub fn mean(&self) -> f64 {
        let mut total = 0;
        for (value, &count) in self.histogram.iter().enumerate() {
            total += value as u128 * u128::from(count);
        }
        let counted: u64 = self.histogram.iter().sum();
        total as f64 / counted.max(1) as f64 * f64::from(self.histogram_step())
    }

    /// The header's bytes, up to the payload.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(self.kind.version().to_le_bytes());
        bytes.extend([self.kind.0, self.encoding as u8, self.narrowest as u8, 0]);
        for field in [self.entries, self.payload_offset() as u64, self.payload_bytes] {
            bytes.extend(field.to_le_bytes());
        }
        for length in [self.histogram.len(), self.description.len()] {
            bytes.extend((length as u32).to_le_bytes());
        }
        for count in &self.histogram {
            bytes.extend(count.to_le_bytes());
        }
        bytes.extend(&self.description);
        bytes.resize(self.payload_offset(), 0);
        bytes
    }

    /// Reads the header at the start of `bytes`, which need not hold the payload.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let mut fields = Fields(bytes);
        ensure_sound!(fields.array("magic number")? == *MAGIC, "it does not start as a pdbforge table does");
        check_version(fields.u32("format version")?, VERSION)?;
        let [kind, encoding, narrowest, _] = fields.array("kind and encoding")?;
        let entries = fields.u64("count of entries")?;
        let payload_offset = fields.u64("payload offset")?;
        let payload_bytes = fields.u64("payload length")?;
        let values = fields.u32("histogram length")? as usize;
        let description_bytes = fields.u32("description length")? as usize;
        ensure_sound!(entries <= MAX_ENTRIES, "it claims {entries} entries");
        ensure_sound!(payload_bytes <= MAX_PAYLOAD, "it claims a payload of {payload_bytes} bytes");
        ensure_sound!(values <= MAX_HISTOGRAM, "it claims a histogram of {values} values");
        ensure_sound!(
            description_bytes <= Self::MAX_DESCRIPTION,
            "it claims a description of {description_bytes} bytes"
        );
        let header = Self {
            kind: TableKind(kind),
            encoding: Encoding::from_bits(encoding)?,
            narrowest: Encoding::from_bits(narrowest)?,
            entries,
            payload_bytes,
            histogram: (0..values).map(|_| fields.u64("histogram")).collect::<Result<_>>()?,
            description: fields.bytes(description_bytes, "description")?.to_vec(),
        };
        header.check_as_read(bytes, payload_offset)?;
        Ok(header)
    }

    /// Refuses a header that contradicts itself, or the `bytes` and the `payload_offset` that it was read with.
    fn check_as_read(&self, bytes: &[u8], payload_offset: u64) -> Result<()> {
        let entries = self.entries;
        let counted: u128 = self.histogram.iter().map(|&count| u128::from(count)).sum();
        let is_first_version = self.kind.version() == FIRST_VERSION;
        let states = if is_first_version { entries } else { entries * MAX_STATES_PER_ENTRY };
        ensure_sound!(counted <= u128::from(states), "its histogram counts {counted} of {entries} entries");
        let has_two_bits = [self.encoding, self.narrowest].contains(&Encoding::TwoBit);
        ensure_sound!(!(is_first_version && has_two_bits), "no table of kind {} has 2 bits", self.kind.0);
        let expected = self.payload_offset() as u64;
        ensure_sound!(payload_offset == expected, "its payload starts at byte {payload_offset}, not {expected}");
        // The kinds that this code does not know may be of any version, and are refused by their number.
        let mut pairs = bytes.iter().zip(self.to_bytes()).skip(if is_first_version { 0 } else { VERSION_END });
        let is_canonical = pairs.all(|(&found, expected)| found == expected);
        ensure_sound!(is_canonical, "its header has other bytes where zeros belong");
        Ok(())
    }

    /// Refuses a table whose length is not the one that this header gives.
    pub(crate) fn check_length(&self, found: u64) -> Result<()> {
        let expected = self.table_bytes();
        ensure_sound!(found == expected, "it holds {found} bytes, and its header says {expected}");
        Ok(())
    }

    /// Refuses a complete table that has other than `entries` entries.
    pub(crate) fn check_entries(&self, entries: u64) -> Result<()> {
        let found = self.entries;
        let bytes = self.payload_bytes;
        ensure_sound!(found == entries, "it has {found} entries, and its pattern needs {entries}");
        ensure_sound!(bytes == self.encoding.bytes(entries), "a payload of {bytes} bytes cannot hold {found} entries");
        Ok(())
    }

    /// Refuses a table of another kind.
    pub(crate) fn check_kind(&self, kind: TableKind) -> Result<()> {
        if self.kind != kind {
            let cause = format!("it is a table of kind {}, not {}", self.kind.0, kind.0);
            return Err(Error::new(ErrorKind::WrongKind, cause));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn header() -> Header {
        Header {
            kind: TableKind(1),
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
}
