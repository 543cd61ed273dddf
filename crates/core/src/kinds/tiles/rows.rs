//! A group's costs as an array: in its mapping, the tiles in ascending order, the blank last.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU16;

use super::grid::{Cells, cells_of, mask_of};
use super::group::Group;
use super::key::Key;
use super::pattern::{Blank, Mapping};
use super::puzzle::Puzzle;
use super::table::{PatternTable, decode_all};
use crate::cost_array::CostArray;
use crate::format::Encoding;

pub(super) fn cost_array<'a>(puzzle: &'a Puzzle, group: &'a Group) -> CostArray<'a> {
    let (costs, order) = group.parts();
    let (_, pattern, _) = costs.parts();
    let digits = group.tiles().iter().flat_map(|tile| order.iter().position(|own| own == tile)).collect();
    let tiles = pattern.tiles();
    let blanks = if pattern.blank == Blank::Compressed { 1 } else { pattern.base(tiles) as usize };
    let placings: u64 = (0..tiles).map(|tile| pattern.base(tile)).product();
    let row_length = pattern.base(tiles - 1) as usize * blanks;
    let rows = Rows { puzzle, group, costs, digits, blanks, row_length, known: OnceLock::new() };
    CostArray::new(placings * blanks as u64, move |first, costs| rows.fill(first, costs))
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
    row_length: usize,
    /// What has been decoded of a table of bits, whose costs follow from their neighbours'.
    known: OnceLock<Vec<AtomicU16>>,
}

impl Rows<'_> {
    /// Fills in the costs from the entry `first` on.
    fn fill(&self, first: u64, mut costs: &mut [u32]) {
        let mut number = first / self.row_length as u64;
        let mut skipped = (first % self.row_length as u64) as usize;
        let mut row = vec![0; self.row_length];
        let mut keys = Vec::new();
        while !costs.is_empty() {
            row.fill(CostArray::NO_SOLUTION);
            self.fill_row(number, &mut row, &mut keys);
            let length = costs.len().min(self.row_length - skipped);
            let filled;
            (filled, costs) = costs.split_at_mut(length);
            filled.copy_from_slice(&row[skipped..][..length]);
            number += 1;
            skipped = 0;
        }
    }

    /// Fills the row with this number. `keys` is only room to work in.
    #[inline]
    fn fill_row(&self, number: u64, row: &mut [u32], keys: &mut Vec<(u8, Key)>) {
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
    fn cost(&self, key: &Key, manhattan: u32, blank: u8) -> u32 {
        let (table, ..) = self.costs.parts();
        let cost = if table.header().encoding == Encoding::Bit {
            let known = self.known.get_or_init(|| (0..table.entries()).map(|_| AtomicU16::new(0)).collect());
            decode_all(self.costs, key, blank, known)
        } else {
            self.costs.cost_at(key, manhattan, blank)
        };
        cost.unwrap_or(CostArray::NO_SOLUTION)
    }
}
