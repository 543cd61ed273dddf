//! Partial tables: lists of the conflicts among groups of one size (paper, 3.3).

use crate::error::ensure_sound;
use crate::format::{Fields, Header, TableKind};
use crate::kinds::tiles::grid::{Cells, mask_of};
use crate::kinds::tiles::puzzle::Puzzle;
use crate::{Error, Id, Result, Table};

/// One record of a partial table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    /// In ascending order, and then zeros.
    pub tiles: [u8; ConflictSet::LARGEST],
    /// The cell of each.
    pub cells: [u8; ConflictSet::LARGEST],
    /// The blank's cells for which it holds.
    pub blanks: Cells,
    /// Half the moves that the tiles need beyond their Manhattan distance.
    pub weight: u8,
}

/// What a partial table is a table of: the description in its header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConflictSet {
    /// The size and the goal.
    pub puzzle: Puzzle,
    /// The tiles in each group.
    pub size: usize,
    /// Whether the blank's cell is kept.
    pub keeps_blank: bool,
}

impl ConflictSet {
    /// The kind in such a table's header.
    pub const TABLE: TableKind = TableKind(2);

    /// No group has fewer tiles.
    pub(crate) const SMALLEST: usize = 2;

    /// No group has more tiles.
    pub const LARGEST: usize = 4;

    /// The description in a table's header.
    pub fn to_bytes(&self) -> Vec<u8> {
        let fields = [self.puzzle.width(), self.puzzle.height(), self.size, self.keeps_blank.into()];
        [&fields.map(|field| field as u8), self.puzzle.goal().tiles()].concat()
    }

    /// Reads a table's description.
    pub fn parse(description: &[u8]) -> Result<Self> {
        let mut fields = Fields(description);
        let [width, height, size, keeps_blank] = fields.array("description")?.map(usize::from);
        let puzzle = Puzzle::new(width, height, fields.0).map_err(|error| Error::damaged(error.to_string()))?;
        let largest = Self::LARGEST.min(width * height - 1);
        ensure_sound!((Self::SMALLEST..=largest).contains(&size), "its groups have {size} tiles");
        Ok(Self { puzzle, size, keeps_blank: keeps_blank != 0 })
    }

    fn blank_bytes(&self) -> usize {
        if self.keeps_blank { self.puzzle.grid().cells().div_ceil(8) } else { 0 }
    }

    /// The length of a record.
    pub fn record_bytes(&self) -> usize {
        2 * self.size + 1 + self.blank_bytes()
    }

    /// Adds a conflict's record to `payload`.
    pub fn write(&self, conflict: &Conflict, payload: &mut Vec<u8>) {
        payload.extend(conflict.tiles[..self.size].iter().chain(&conflict.cells[..self.size]));
        payload.push(conflict.weight);
        payload.extend(&conflict.blanks.to_le_bytes()[..self.blank_bytes()]);
    }

    /// Refuses a table that is not this set's.
    pub(crate) fn check_header(&self, id: Id, header: &Header) -> Result<()> {
        header.check_kind(Self::TABLE)?;
        ensure_sound!(
            header.description == self.to_bytes(),
            "table {id:.12} is not that of its groups of {}",
            self.size
        );
        let is_whole = header.payload_bytes == header.entries * self.record_bytes() as u64;
        ensure_sound!(is_whole, "its payload is not whole records");
        Ok(())
    }

    /// The conflicts in `table`, which must be this set's.
    pub fn read(&self, table: &Table) -> Result<Vec<Conflict>> {
        self.check_header(table.id(), table.header())?;
        table.payload().chunks(self.record_bytes()).map(|record| self.parse_record(record)).collect()
    }

    fn parse_record(&self, record: &[u8]) -> Result<Conflict> {
        let mut fields = Fields(record);
        let tiles = fields.bytes(self.size, "record")?;
        let cells = fields.bytes(self.size, "record")?;
        let weight = fields.u8("record")?;
        let tiles_are_sound = self.are_distinct_on_board(tiles) && tiles[0] != 0 && tiles.is_sorted();
        ensure_sound!(
            tiles_are_sound && self.are_distinct_on_board(cells) && weight > 0,
            "it has the record {record:?}"
        );
        let blanks = if self.keeps_blank { Cells::from_le_bytes(padded(fields.0)) } else { Cells::MAX };
        Ok(Conflict { tiles: padded(tiles), cells: padded(cells), blanks, weight })
    }

    /// Whether these tiles or cells are all on the board, and no two are the same.
    fn are_distinct_on_board(&self, numbers: &[u8]) -> bool {
        let cells = self.puzzle.grid().cells();
        let are_on_board = numbers.iter().all(|&number| usize::from(number) < cells);
        are_on_board && mask_of(numbers).count_ones() as usize == numbers.len()
    }
}

/// `bytes`, and then zeros.
fn padded<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let mut array = [0; N];
    array[..bytes.len()].copy_from_slice(bytes);
    array
}
