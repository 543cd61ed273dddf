//! A view's *key*: the cells of its tiles, packed into as few words as hold them.

use super::super::grid::{Grid, MAX_CELLS};

/// The words of the longest key.
pub const MOST_WORDS: usize = 3;

/// How one board's cells are packed.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    /// Of a cell's field.
    pub bits: u32,
    pub per_word: usize,
}

impl Packing {
    pub fn new(grid: Grid) -> Self {
        let bits = grid.cells().next_power_of_two().ilog2();
        Self { bits, per_word: (u32::BITS / bits) as usize }
    }

    /// The word and the lowest bit of the `tile`-th tile's field.
    pub fn field(self, tile: usize) -> (usize, u32) {
        (tile / self.per_word, (tile % self.per_word) as u32 * self.bits)
    }

    /// A word with a 1 in each of its first so many fields.
    pub fn ones(self, fields: usize) -> u32 {
        (0..fields).map(|tile| 1 << self.field(tile).1).sum()
    }

    /// The words of the key of some tiles, given the cell of every tile.
    pub fn words(self, tiles: &[u8], cells: [u8; MAX_CELLS]) -> impl Iterator<Item = u32> {
        tiles.chunks(self.per_word).map(move |tiles| {
            let mut word = 0;
            for &tile in tiles.iter().rev() {
                word = word << self.bits | u32::from(cells[usize::from(tile) % MAX_CELLS]);
            }
            word
        })
    }
}
