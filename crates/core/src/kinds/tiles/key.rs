//! Where a pattern's tiles are, and how one move changes that and their rank.
//!
//! A key packs the tiles' cells into words, a byte each, so one addition compares eight of them with a cell.

use super::grid::Cells;

/// The tiles whose cells share a word.
pub(super) const TILES_PER_WORD: usize = 8;
/// The words that hold the cells of the largest pattern.
pub(super) const WORDS: usize = 2;
/// The count of sets of one word's tiles.
pub(super) const TILE_SETS: usize = 1 << TILES_PER_WORD;

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// Where a pattern's tiles are, in the forms that the index needs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Key {
    /// Each tile's cell, a byte each.
    places: [u64; WORDS],
    occupied: Cells,
    /// The number that the tiles' digits make.
    pub(super) rank: u64,
}

impl Key {
    /// The cells that the tiles are on.
    #[inline(always)]
    pub fn occupied(&self) -> Cells {
        self.occupied
    }

    /// The cell of the pattern's `tile`-th tile.
    #[inline(always)]
    pub(super) fn cell(&self, tile: usize) -> u8 {
        (self.places[word_of(tile)] >> shift_of(tile)) as u8
    }

    /// Puts the `tile`-th tile, which has no cell yet, on `cell`. The rank is left to the caller.
    #[inline(always)]
    pub(super) fn place(&mut self, tile: usize, cell: u8) {
        self.places[word_of(tile)] |= u64::from(cell) << shift_of(tile);
        self.occupied |= 1 << cell;
    }

    /// How many tiles are on higher cells than `cell`. Only a `wide` key has any in its second word.
    #[inline(always)]
    pub(super) fn count_above(&self, cell: u8, wide: bool) -> u64 {
        let lower = above(self.places[0], cell) >> 7;
        let upper = if wide { above(self.places[1], cell) >> 7 } else { 0 };
        sum_of_bytes(lower + upper)
    }
}

/// The word that holds the `tile`-th tile's cell.
#[inline(always)]
fn word_of(tile: usize) -> usize {
    tile / TILES_PER_WORD % WORDS
}

/// The lowest bit of that cell in its word.
#[inline(always)]
fn shift_of(tile: usize) -> usize {
    tile % TILES_PER_WORD * 8
}

/// The top bit of each byte of `places` that is greater than `cell`. Adding `127 - cell` takes just
/// those bytes to 128 or more, and none overflows, since cells are below 64.
#[inline(always)]
fn above(places: u64, cell: u8) -> u64 {
    (places + u64::from(127 - cell) * EACH_BYTE) & (EACH_BYTE << 7)
}

/// The sum of a word's bytes, which must be below 256. The product adds each byte to the top one.
#[inline(always)]
fn sum_of_bytes(word: u64) -> u64 {
    word.wrapping_mul(EACH_BYTE) >> 56
}

/// Packs a word that has only the top bits of its bytes into eight bits. The product shifts byte
/// `i` by `7 * (7 - i)`, which takes its top bit to bit `56 + i`, and no two terms meet.
#[inline(always)]
fn pack_top_bits(word: u64) -> usize {
    (word.wrapping_mul(0x0002_0408_1020_4081) >> 56) as usize
}

/// -1 for a negative number and otherwise 1, without a branch: the shift fills the word with the sign.
#[inline(always)]
fn sign(number: i64) -> i64 {
    (number >> 63) | 1
}

/// What a move of one tile adds to the rank, modulo 2^64.
#[derive(Clone, Debug)]
pub(super) struct Digit {
    /// For each cell that it goes forward.
    pub stride: u64,
    /// For going forward past a set of the first eight tiles, and of the others.
    pub passing: [[u64; TILE_SETS]; WORDS],
}

/// Moves one tile of a key.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stepper<'a> {
    digit: &'a Digit,
    /// The lowest bit of its byte in a key's places.
    lowest_bit: [u64; WORDS],
    /// 1, or 0 for a tile that is not the pattern's.
    own: u64,
    /// Whether the pattern has over eight tiles.
    wide: bool,
}

impl<'a> Stepper<'a> {
    /// For a tile that is not the pattern's, and leaves a key as it is.
    pub const IDLE: Self = Self {
        digit: &Digit { stride: 0, passing: [[0; TILE_SETS]; WORDS] },
        lowest_bit: [0; WORDS],
        own: 0,
        wide: true,
    };

    /// For the pattern's `tile`-th tile, whose digit this is.
    #[inline(always)]
    pub fn new(tile: usize, digit: &'a Digit, wide: bool) -> Self {
        let bit = 1 << shift_of(tile);
        let lowest_bit = if tile < TILES_PER_WORD { [bit, 0] } else { [0, bit] };
        Self { digit, lowest_bit, own: 1, wide }
    }

    /// The key after the tile has gone from its cell `from` to the free cell `to`.
    #[inline(always)]
    pub fn apply(&self, key: &Key, from: u8, to: u8) -> Key {
        let mut places = [self.moved_word(key, 0, from, to), 0];
        let mut passing = self.passing(key, 0, from, to);
        if self.wide {
            places[1] = self.moved_word(key, 1, from, to);
            passing = passing.wrapping_add(self.passing(key, 1, from, to));
        }
        let steps = i64::from(to) - i64::from(from);
        let for_steps = (steps as u64).wrapping_mul(self.digit.stride);
        let for_passing = passing.wrapping_mul(sign(steps) as u64);
        Key {
            places,
            occupied: key.occupied ^ (self.own << from) ^ (self.own << to),
            rank: key.rank.wrapping_add(for_steps.wrapping_add(for_passing)),
        }
    }

    /// One word of the key's places, with `to` for `from` in the tile's byte if it has that.
    #[inline(always)]
    fn moved_word(&self, key: &Key, word: usize, from: u8, to: u8) -> u64 {
        key.places[word] ^ (u64::from(from ^ to) * self.lowest_bit[word])
    }

    /// What it adds to go forward past those of a word's tiles that lie between two cells.
    #[inline(always)]
    fn passing(&self, key: &Key, word: usize, from: u8, to: u8) -> u64 {
        let between = above(key.places[word], from) ^ above(key.places[word], to);
        self.digit.passing[word][pack_top_bits(between)]
    }
}
