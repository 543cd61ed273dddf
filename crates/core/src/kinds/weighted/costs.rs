//! One table of a database with costs: its entries, and the diagram that numbers its abstract states.
//!
//! The payload has a code for each entry. If some cost is over 65,534, the codes are the costs' high bits, and a word
//! of low bits for each entry follows them. The diagram comes last.

use pdbforge_rules::Diagram;

use crate::error::ensure_sound;
use crate::format::{Encoding, Header, TableKind};
use crate::memory::prefetch;
use crate::{Error, Result, Table};

/// A description is a hash, and the count of the low bits.
const DESCRIPTION_BYTES: usize = 33;
const MOST_LOW_BITS: u8 = 16;
/// A larger diagram of pairs would lose more to the cache than it gains.
const MOST_PAIRED_BYTES: usize = 256 << 10;

/// The cost of each abstract state of one group.
#[derive(Debug)]
pub struct Costs {
    table: Table,
    diagram: Diagram,
    paired: Option<Diagram>,
    low_bits: u32,
}

impl Costs {
    /// The cost of a state from which no moves lead to a goal.
    pub const NO_SOLUTION: u32 = u32::MAX;
    /// No table holds a higher cost, since the code of all ones is taken.
    pub const HIGHEST: u32 = 0xfffe_ffff;

    /// Reads a table whose abstract variables have these counts of values.
    pub fn new(table: &Table, sizes: &[usize]) -> Result<Self> {
        let header = table.header();
        Self::check_header(header)?;
        let diagram =
            Diagram::parse(&table.payload()[entry_bytes(header) as usize..], sizes).map_err(Error::damaged)?;
        let count = diagram.count();
        ensure_sound!(count == header.entries, "it has {} entries, and its index numbers {count}", header.entries);
        let paired = diagram.paired(sizes, MOST_PAIRED_BYTES);
        Ok(Self { table: table.clone(), diagram, paired, low_bits: header.histogram_step().ilog2() })
    }

    pub(super) fn check_header(header: &Header) -> Result<()> {
        header.check_kind(TableKind::WEIGHTED)?;
        ensure_sound!(header.description.len() == DESCRIPTION_BYTES, "its description is not a hash and a byte");
        let low_bits = header.description[DESCRIPTION_BYTES - 1];
        let narrowest = if low_bits == 0 { Encoding::Nibble } else { Encoding::Word };
        let is_sound = low_bits <= MOST_LOW_BITS && header.encoding >= narrowest;
        ensure_sound!(is_sound, "its entries cannot have {} bits and {low_bits} low ones", header.encoding as u8);
        ensure_sound!(entry_bytes(header) < header.payload_bytes, "its payload has no room for an index");
        Ok(())
    }

    /// It gives each abstract state's entry.
    #[inline(always)]
    pub fn diagram(&self) -> &Diagram {
        &self.diagram
    }

    /// Whether its [quick diagram](Self::quick_diagram) has a level for each two variables.
    pub(super) fn is_paired(&self) -> bool {
        self.paired.is_some()
    }

    /// A diagram that gives the same numbers, in half the steps if that takes little memory.
    pub(super) fn quick_diagram(&self) -> &Diagram {
        self.paired.as_ref().unwrap_or(&self.diagram)
    }

    #[inline(always)]
    pub(super) fn entries(&self) -> Entries<'_> {
        let header = self.table.header();
        Entries {
            payload: self.table.padded_payload(),
            encoding: header.encoding,
            count: header.entries,
            low_bits: self.low_bits,
        }
    }

    /// An entry's cost.
    ///
    /// # Panics
    ///
    /// It may, if there is no such entry.
    pub fn get(&self, entry: u64) -> u32 {
        self.entries().get(entry)
    }
}

/// All that reading an entry takes, so that a loop can keep it in registers.
#[derive(Clone, Copy)]
pub(super) struct Entries<'a> {
    payload: &'a [u8],
    encoding: Encoding,
    count: u64,
    low_bits: u32,
}

impl Entries<'_> {
    /// Starts to load an entry.
    #[inline(always)]
    pub fn prefetch(self, entry: u64) {
        prefetch(self.payload, self.encoding.offset(entry));
    }

    #[inline(always)]
    pub fn get(self, entry: u64) -> u32 {
        let code = self.encoding.read(self.payload, entry);
        if code == self.encoding.all_ones() {
            Costs::NO_SOLUTION
        } else if self.low_bits == 0 {
            code
        } else {
            code << self.low_bits | Encoding::Word.read(self.payload, self.count + entry)
        }
    }
}

/// The length of the payload before the diagram.
fn entry_bytes(header: &Header) -> u64 {
    let planes = if header.histogram_step() == 1 { 1 } else { 2 };
    planes * header.encoding.bytes(header.entries)
}
