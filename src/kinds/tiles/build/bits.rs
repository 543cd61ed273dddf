//! Small operations on sets that are kept as bits.

use pdbforge_core::tiles::{Cells, cells_of};

/// How many of a set's cells come before `cell`. One less than a cell's bit has all the lower bits.
#[inline(always)]
pub fn count_below(set: Cells, cell: u8) -> u32 {
    (set & ((1 << cell) - 1)).count_ones()
}

/// The cells of a set that pass a test.
pub fn cells_where(set: Cells, passes: impl Fn(u8) -> bool) -> Cells {
    let mut passed = 0;
    for cell in cells_of(set) {
        if passes(cell) {
            passed |= 1 << cell;
        }
    }
    passed
}

/// A set's members in ascending order, and then zeros.
#[inline(always)]
pub fn listed<const N: usize>(set: Cells) -> [u8; N] {
    let mut list = [0; N];
    for (place, member) in list.iter_mut().zip(cells_of(set)) {
        *place = member;
    }
    list
}

/// Adds the bits of `offered` to `known`, and leaves in `offered` only those that are new.
#[inline(always)]
pub fn keep_new(offered: &mut u64, known: &mut u64) {
    let before = *known;
    *known = before | *offered;
    *offered &= !before;
}

/// How many bits are set in some words.
#[inline(always)]
pub fn count_ones(words: &[u64]) -> u64 {
    words.iter().map(|word| u64::from(word.count_ones())).sum()
}
