//! Where codes lie while a table is reordered.
//!
//! The orders that differ only in the last few tiles are a *run*, and their packed codes a *record*.
//! A few neighbouring slots are a *band*, whose records are interleaved. So they are written close
//! together, and those that one chunk of the table reads lie together too.

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Blank, Pattern};

use super::orders::factorial;

/// The most tiles that a run goes over, and their orders.
pub const RUN_TILES: usize = 4;
pub const RUN: usize = 24;
/// The bytes of a whole run in the widest encoding.
pub const LONGEST_RECORD: usize = 2 * RUN;
const NIBBLE_RECORD: usize = RUN / 2;

const LARGEST_CHUNK: u64 = 1 << 21;
/// The slots of a band: a power of two.
const BAND: usize = 32;
/// Slots with so many runs are few. Each is a band alone, or a band's empty places could outweigh them.
const MANY_RUNS: usize = 1 << 14;

/// What a chunk of the table covers.
pub struct ChunkShape {
    /// How many of the last tiles it runs over.
    pub tiles: usize,
    pub entries: u64,
}

impl ChunkShape {
    /// The largest that stays in the cache.
    pub fn new(pattern: &Pattern) -> Self {
        for tiles in (2..=pattern.tiles().min(RUN_TILES)).rev() {
            let shape = Self::over(pattern, tiles);
            if shape.entries <= LARGEST_CHUNK {
                return shape;
            }
        }
        Self::over(pattern, 1)
    }

    fn over(pattern: &Pattern, tiles: usize) -> Self {
        let digits = pattern.tiles() - tiles..pattern.tiles() + usize::from(pattern.blank == Blank::Cell);
        Self { tiles, entries: digits.map(|digit| pattern.base(digit)).product() }
    }
}

/// Where each record lies: by band, then by run, then by slot.
#[derive(Clone, Copy)]
pub struct RecordLayout {
    pub encoding: Encoding,
    /// The runs of a slot.
    pub runs: usize,
    pub record_bytes: usize,
    /// The slots of a band.
    pub band: usize,
}

impl RecordLayout {
    pub fn new(pattern: &Pattern, encoding: Encoding) -> Self {
        let run = factorial(ChunkShape::new(pattern).tiles);
        let encoding = encoding.max(Encoding::Nibble);
        let runs = factorial(pattern.tiles()) / run;
        let band = if runs < MANY_RUNS { BAND } else { 1 };
        Self { encoding, runs, record_bytes: encoding.bytes(run as u64) as usize, band }
    }

    /// The first byte of a record.
    #[inline(always)]
    pub fn offset(self, slot: usize, run: usize) -> usize {
        // This is the remainder, since a band is a power of two.
        let within = slot & (self.band - 1);
        ((slot - within) * self.runs + run * self.band + within) * self.record_bytes
    }

    /// The memory that the records of so many slots take.
    pub fn memory(self, slots: u128) -> u128 {
        slots * (self.runs * self.record_bytes) as u128
    }
}

/// Copies one record.
#[inline(always)]
pub fn copy_record(source: &[u8], record: &mut [u8]) {
    // A copy of a constant length needs no call.
    match record.len() {
        NIBBLE_RECORD => record.copy_from_slice(&source[..NIBBLE_RECORD]),
        RUN => record.copy_from_slice(&source[..RUN]),
        length => record.copy_from_slice(&source[..length]),
    }
}

/// The codes of the record that `bytes` start with, read as if it were the longest.
#[inline(always)]
pub fn unpack_run(encoding: Encoding, bytes: &[u8]) -> [u16; RUN] {
    let bytes = &bytes[..LONGEST_RECORD];
    let mut codes = [0; RUN];
    match encoding {
        Encoding::Word => {
            for (code, &word) in codes.iter_mut().zip(bytes.as_chunks().0) {
                *code = u16::from_le_bytes(word);
            }
        }
        Encoding::Byte => {
            for (code, &byte) in codes.iter_mut().zip(bytes) {
                *code = byte.into();
            }
        }
        // A layout keeps bits as nibbles. A code's higher bits do not count.
        Encoding::Nibble | Encoding::TwoBit | Encoding::Bit => {
            for (pair, &byte) in codes.as_chunks_mut().0.iter_mut().zip(bytes) {
                *pair = [byte, byte >> 4].map(u16::from);
            }
        }
    }
    codes
}
