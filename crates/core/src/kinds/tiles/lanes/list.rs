//! Some keys of one view, on their way to their costs.

use super::column::Column;
use super::packing::MOST_WORDS;

#[derive(Clone, Debug)]
pub struct List {
    pub length: usize,
    pub keys: [Column; MOST_WORDS],
    /// Only for a lookup that needs them, and may turn them.
    pub blanks: Column,
    /// Until the codes are read, what is to be added to their part.
    pub costs: Column,
    /// An entry's number may not fit a word. These are what its first digits make, and its last.
    pub heads: Column,
    pub tails: Column,
    /// For a table of regions, the number of each set of cells.
    pub sets: Column,
    /// The word of the payload that has each code, and the code's lowest bit there.
    pub words: Column,
    pub shifts: Column,
}

impl List {
    pub const EMPTY: Self = Self {
        length: 0,
        keys: [Column::ZEROS; MOST_WORDS],
        blanks: Column::ZEROS,
        costs: Column::ZEROS,
        heads: Column::ZEROS,
        tails: Column::ZEROS,
        sets: Column::ZEROS,
        words: Column::ZEROS,
        shifts: Column::ZEROS,
    };
}
