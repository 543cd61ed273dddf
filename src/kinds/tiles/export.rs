//! Exports a group of tiles: in its mapping, the tiles in ascending order, the blank last.

use std::ops::Range;
use std::sync::atomic::AtomicU16;

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{
    Blank, Cells, Group, Heuristic, Key, Mapping, Pattern, PatternTable, Puzzle, cells_of, decode_all, mask_of,
};
use pdbforge_core::{Table, units};

use crate::cost_array::CostArray;
use crate::error::{Result, fail};
use crate::machine;

/// The last tiles, whose placings make one chunk.
const CHUNK_TILES: usize = 3;

/// Writes the costs of the group with this number.
pub fn write(heuristic: &Heuristic, group: usize, array: CostArray<'_>) -> Result<()> {
    let group = &heuristic.groups()[group];
    let (costs, order) = group.parts();
    let (table, pattern, _) = costs.parts();
    let digits = group.tiles().iter().flat_map(|tile| order.iter().position(|own| own == tile)).collect();
    let tiles = pattern.tiles();
    let blanks = if pattern.blank == Blank::Compressed { 1 } else { pattern.base(tiles) as usize };
    let rows = Rows { puzzle: heuristic.puzzle(), group, costs, digits, blanks, known: room_for_decoding(table)? };

    let fixed = tiles.saturating_sub(CHUNK_TILES);
    let row_length = pattern.base(tiles - 1) as usize * blanks;
    let rows_in_chunk = placings(pattern, fixed..tiles - 1);
    array.write(placings(pattern, 0..fixed), rows_in_chunk as usize * row_length, |chunk, entries| {
        let mut keys = Vec::new();
        for (number, row) in (chunk * rows_in_chunk..).zip(entries.chunks_mut(row_length)) {
            rows.fill(number, row, &mut keys);
        }
    })
}

/// How many numbers the digits of these tiles make.
fn placings(pattern: &Pattern, tiles: Range<usize>) -> u64 {
    tiles.map(|tile| pattern.base(tile)).product()
}

/// A word for each entry of a table of bits, whose costs follow from their neighbours'. Other tables need none.
fn room_for_decoding(table: &Table) -> Result<Vec<AtomicU16>> {
    let entries = if table.header().encoding == Encoding::Bit { table.entries() } else { 0 };
    let bytes = entries * size_of::<AtomicU16>() as u64;
    if bytes > machine::free_memory() {
        fail!(TooLarge, "exporting this table of bits needs {} of memory, which is not free", units::bytes(bytes));
    }
    Ok((0..entries).map(|_| AtomicU16::new(0)).collect())
}

/// A cell's digit, after earlier tiles have `taken` theirs. A compact one counts only the free cells below it.
#[inline(always)]
fn digit(mapping: Mapping, taken: Cells, cell: u8) -> usize {
    match mapping {
        Mapping::Compact => (!taken & ((1 << cell) - 1)).count_ones() as usize,
        Mapping::Sparse => cell.into(),
    }
}

/// A group's costs, in rows that run over the last tile and the blank.
struct Rows<'a> {
    puzzle: &'a Puzzle,
    group: &'a Group,
    costs: &'a PatternTable,
    /// The table's number for each of the group's tiles.
    digits: Vec<usize>,
    /// The entries of one placing.
    blanks: usize,
    /// What has been decoded of a table of bits.
    known: Vec<AtomicU16>,
}

impl Rows<'_> {
    /// Fills the row with this number. `keys` is only room to work in.
    #[inline]
    fn fill(&self, number: u64, row: &mut [u16], keys: &mut Vec<(u8, Key)>) {
        let group = self.group;
        let (_, pattern, indexer) = self.costs.parts();
        let last = pattern.tiles() - 1;
        let Some(mut cells) = pattern.placing(last, number) else { return };
        let taken = mask_of(&cells[..last]);
        let free = pattern.grid.all() & !taken;
        let first_free = free.trailing_zeros() as u8;
        cells[last] = first_free;
        let mut turned = [0; 16];
        for (&digit, cell) in self.digits.iter().zip(cells) {
            turned[digit] = group.turn(cell);
        }
        let first_key = indexer.key(turned[..=last].iter().copied());
        let last_digit = self.digits[last];
        let distance = |cell| u32::from(self.puzzle.distance(group.tiles()[last], cell));
        let others_manhattan = self.costs.manhattan(&first_key) - distance(first_free);

        // The keys come first, so that the reads that follow do not wait on each other.
        keys.clear();
        for cell in cells_of(free) {
            keys.push((cell, indexer.moved(&first_key, last_digit, group.turn(first_free), group.turn(cell))));
        }
        for (rank, (cell, key)) in keys.iter().enumerate() {
            let manhattan = others_manhattan + distance(*cell);
            let cell_digit = if pattern.mapping == Mapping::Compact { rank } else { usize::from(*cell) };
            let start = cell_digit * self.blanks;
            if pattern.blank == Blank::Compressed {
                row[start] = self.cost(key, manhattan, 0);
                continue;
            }
            let occupied = taken | 1 << cell;
            for blank in cells_of(free & !occupied) {
                row[start + digit(pattern.mapping, occupied, blank)] = self.cost(key, manhattan, group.turn(blank));
            }
        }
    }

    #[inline(always)]
    fn cost(&self, key: &Key, manhattan: u32, blank: u8) -> u16 {
        let cost = if self.known.is_empty() {
            self.costs.cost_at(key, manhattan, blank)
        } else {
            decode_all(self.costs, key, blank, &self.known)
        };
        cost.map_or(u16::MAX, |cost| cost as u16)
    }
}
