//! A table's rows as bits. The entries of a row differ only in some twists, so a move takes a whole
//! row to another, and adds the same twists to all of it: a few masked shifts.

use pdbforge_core::permutation::Indexer;

/// Adds a constant to one digit of every position.
#[derive(Clone, Copy)]
struct Rotation {
    /// The positions where the digit does not wrap around.
    rising: u64,
    up: u32,
    down: u32,
}

pub struct Rows<'a> {
    pub indexer: &'a Indexer,
    /// A row takes 2 to this power bits, so that none lies in two words.
    pub spacing: u32,
    /// A row's bits, and those of all rows in a word.
    pub mask: u64,
    pub used: u64,
    /// For adding each position's twists, and for taking them away.
    rotations: [Vec<Rotation>; 2],
    digits: usize,
}

impl<'a> Rows<'a> {
    pub fn new(indexer: &'a Indexer) -> Self {
        let length = indexer.row_length();
        let (spacing, mask) = (length.next_power_of_two().ilog2(), u64::MAX >> (64 - length));
        let rotations = |twists: u32, away: bool| {
            let rotation = move |(base, weight): (u32, u32)| {
                let turns = twists / weight % base;
                let turns = if away { (base - turns) % base } else { turns };
                let rising = (0..length).filter(|position| position / weight % base + turns < base);
                Rotation {
                    rising: rising.map(|position| 1 << position).sum(),
                    up: turns * weight,
                    down: (base - turns) % base * weight,
                }
            };
            indexer.row_digits().map(rotation)
        };
        Self {
            indexer,
            spacing,
            mask,
            used: (0..64).step_by(1 << spacing).map(|start| mask << start).sum(),
            rotations: [false, true].map(|away| (0..length).flat_map(|twists| rotations(twists, away)).collect()),
            digits: indexer.row_digits().count(),
        }
    }

    pub fn words(&self) -> usize {
        ((self.indexer.rows() as usize) << self.spacing).div_ceil(64)
    }

    /// The word that a row is in, and its first bit there.
    #[inline(always)]
    pub fn locate(&self, row: u32) -> (usize, u32) {
        let bit = u64::from(row) << self.spacing;
        ((bit / 64) as usize, (bit % 64) as u32)
    }

    /// A row's bits with the twists of a position added, or taken `AWAY`.
    #[inline(always)]
    pub fn turned<const AWAY: bool>(&self, mut bits: u64, twists: u32) -> u64 {
        for &Rotation { rising, up, down } in
            &self.rotations[usize::from(AWAY)][twists as usize * self.digits..][..self.digits]
        {
            bits = (bits & rising) << up | (bits & !rising) >> down;
        }
        bits
    }
}
