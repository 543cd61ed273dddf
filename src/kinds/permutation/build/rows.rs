//! A table's rows as bits. The entries of a row differ only in some twists, so a move takes a whole
//! row to another, and adds the same twists to all of it: a few masked shifts.

use pdbforge_core::permutation::{Children, Fan, Indexer, Pattern, RowDigit, Spot};

/// The words of rows that a thread takes at a time.
pub const WORDS_PER_TASK: usize = 1 << 10;

/// Adds a constant to one digit of every position.
#[derive(Clone, Copy)]
struct Rotation {
    /// The positions where the digit does not wrap around.
    rising: u64,
    /// How far those move up, and the others down.
    up: u32,
    down: u32,
}

impl Rotation {
    fn new(RowDigit { base, weight }: RowDigit, turns: u32, row_length: u32) -> Self {
        let mut rising = 0;
        for position in 0..row_length {
            if position / weight % base + turns < base {
                rising |= 1 << position;
            }
        }
        Self { rising, up: turns * weight, down: (base - turns) % base * weight }
    }

    #[inline(always)]
    fn apply(self, bits: u64) -> u64 {
        (bits & self.rising) << self.up | (bits & !self.rising) >> self.down
    }
}

/// Where each row's bits are, and how twists move them.
pub struct Rows<'a> {
    pub indexer: &'a Indexer,
    /// A row takes 2 to this power bits, so that none lies in two words.
    pub spacing: u32,
    /// The bits of a word's first row.
    pub mask: u64,
    /// Those of all its rows.
    pub used: u64,
    /// For each position and digit: what adds the position's twist there, and what takes it away.
    additions: Vec<Rotation>,
    subtractions: Vec<Rotation>,
    digits: usize,
}

impl<'a> Rows<'a> {
    pub fn new(indexer: &'a Indexer) -> Self {
        let length = indexer.row_length();
        let spacing = length.next_power_of_two().ilog2();
        let mask = u64::MAX >> (64 - length);
        let used = (0..64).step_by(1 << spacing).map(|start| mask << start).sum();
        let mut additions = Vec::new();
        let mut subtractions = Vec::new();
        for position in 0..length {
            for digit in indexer.row_digits() {
                let turns = position / digit.weight % digit.base;
                additions.push(Rotation::new(digit, turns, length));
                subtractions.push(Rotation::new(digit, (digit.base - turns) % digit.base, length));
            }
        }
        Self { indexer, spacing, mask, used, additions, subtractions, digits: indexer.row_digits().count() }
    }

    /// The words that all rows take.
    pub fn words(&self) -> usize {
        ((self.indexer.rows() as usize) << self.spacing).div_ceil(64)
    }

    /// The word that a row is in, and its first bit there.
    #[inline(always)]
    pub fn locate(&self, row: u32) -> (usize, u32) {
        let bit = u64::from(row) << self.spacing;
        ((bit / 64) as usize, (bit % 64) as u32)
    }

    /// A row's bits in a set of entries.
    #[inline(always)]
    pub fn bits_of(&self, entries: &[u64], row: u32) -> u64 {
        let (word, first) = self.locate(row);
        entries[word] >> first & self.mask
    }

    /// Where a fan's moves take the entry that has these spots.
    #[inline(always)]
    pub fn children(&self, pattern: &Pattern, spots: &[Spot], fan: &Fan) -> Children {
        let kept = pattern.kept().zip(spots).map(|(piece, &spot)| (pattern.pieces().place(piece, spot), spot.twist));
        self.indexer.children(fan, kept)
    }

    /// A row's bits with the twists of a position added.
    #[inline(always)]
    pub fn add_twists(&self, bits: u64, position: u32) -> u64 {
        self.rotate(&self.additions, bits, position)
    }

    /// The same with them taken away.
    #[inline(always)]
    pub fn subtract_twists(&self, bits: u64, position: u32) -> u64 {
        self.rotate(&self.subtractions, bits, position)
    }

    /// The same for many rows.
    #[inline(always)]
    pub fn subtract_twists_from_each(&self, rows: &mut [u64], position: u32) {
        for rotation in self.rotations(&self.subtractions, position) {
            if rotation.up != 0 {
                for bits in rows.iter_mut() {
                    *bits = rotation.apply(*bits);
                }
            }
        }
    }

    #[inline(always)]
    fn rotate(&self, rotations: &[Rotation], mut bits: u64, position: u32) -> u64 {
        // Most moves of most puzzles twist nothing.
        if position != 0 {
            for rotation in self.rotations(rotations, position) {
                bits = rotation.apply(bits);
            }
        }
        bits
    }

    #[inline(always)]
    fn rotations<'r>(&self, all: &'r [Rotation], position: u32) -> &'r [Rotation] {
        &all[position as usize * self.digits..][..self.digits]
    }
}
