//! A table's rows as bits. The entries of a row differ only in some twists, so a move takes a whole
//! row to another, and adds the same twists to all of it: a few masked shifts.

use pdbforge_core::permutation::{Indexer, RowDigit};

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

    #[inline(always)]
    fn rotate(&self, rotations: &[Rotation], mut bits: u64, position: u32) -> u64 {
        for &Rotation { rising, up, down } in &rotations[position as usize * self.digits..][..self.digits] {
            bits = (bits & rising) << up | (bits & !rising) >> down;
        }
        bits
    }
}
