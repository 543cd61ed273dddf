//! What a Hanoi table is a table of: the description in its header.

use super::puzzle::Puzzle;
use crate::Result;
use crate::error::ensure_sound;
use crate::format::{Fields, TableKind};

/// The costs of so many disks, indexed by a digit in base `pegs` for each, the smallest lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// From 3 to 8.
    pub pegs: u8,
    /// It also serves any fewer, with the missing ones taken as the largest, on peg 0.
    pub disks: u8,
    /// How many of the smallest have no digit: an entry is the least cost over their placings.
    pub merge: u8,
}

impl Pattern {
    /// The kind in such a table's header.
    pub const TABLE: TableKind = TableKind(3);

    /// The count of placings of so many disks, as far as a `u64` counts.
    pub fn placings(&self, disks: u8) -> u64 {
        u64::from(self.pegs).saturating_pow(disks.into())
    }

    /// The count of entries.
    pub fn entries(&self) -> u64 {
        self.placings(self.disks - self.merge)
    }

    /// The description in a table's header.
    pub fn to_bytes(&self) -> Vec<u8> {
        vec![self.pegs, self.disks, self.merge]
    }

    /// Reads a table's description.
    pub fn parse(description: &[u8]) -> Result<Self> {
        let mut fields = Fields(description);
        let [pegs, disks, merge] = fields.array("description")?;
        fields.end("description")?;
        let possible = Puzzle::new(pegs.into(), disks.into()).is_ok() && merge < disks;
        ensure_sound!(possible, "it has {pegs} pegs and {disks} disks, of which {merge} are merged");
        Ok(Self { pegs, disks, merge })
    }
}
