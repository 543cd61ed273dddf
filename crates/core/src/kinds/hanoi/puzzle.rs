//! Pegs, disks, states and moves.

use crate::{Error, Result};

/// Which peg each disk is on, as [`Puzzle::state`] has checked it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(
    /// A digit of two or three bits for each disk, the smallest lowest.
    pub(super) u64,
);

impl State {
    /// A number that no other state of the puzzle has, for a solver's own tables.
    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0
    }
}

/// A disk's move from one peg to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// From 1, the smallest.
    pub disk: u8,
    /// The peg that it leaves.
    pub from: u8,
    /// The peg that it goes to.
    pub to: u8,
}

/// A count of pegs and of disks. See the [module](super) for an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Puzzle {
    pegs: u8,
    disks: u8,
    /// The bits of a digit, and the lowest bit of every digit.
    pub(super) digit_bits: u32,
    pub(super) ones: u64,
}

impl Puzzle {
    /// The puzzle with 3 to 8 pegs, and up to 32 disks; with over four pegs, up to 21.
    pub fn new(pegs: usize, disks: usize) -> Result<Self> {
        let digit_bits = if pegs <= 4 { 2 } else { 3 };
        if !(3..=8).contains(&pegs) {
            return Err(Error::state(format!("there are 3 to 8 pegs, not {pegs}")));
        }
        if !(1..=64 / digit_bits as usize).contains(&disks) {
            return Err(Error::state(format!(
                "with {pegs} pegs there are 1 to {} disks, not {disks}",
                64 / digit_bits
            )));
        }
        let ones = (0..disks).fold(0, |ones, _| ones << digit_bits | 1);
        Ok(Self { pegs: pegs as u8, disks: disks as u8, digit_bits, ones })
    }

    /// The count of pegs.
    #[inline]
    pub fn pegs(&self) -> u8 {
        self.pegs
    }

    /// The count of disks.
    #[inline]
    pub fn disks(&self) -> u8 {
        self.disks
    }

    /// Every disk on peg 0.
    #[inline]
    pub fn goal(&self) -> State {
        State(0)
    }

    /// Checks the peg of each disk, the largest disk first.
    pub fn state(&self, pegs: &[u8]) -> Result<State> {
        if pegs.len() != self.disks.into() {
            return Err(Error::state(format!(
                "the puzzle has {} disks, and this state has {}",
                self.disks,
                pegs.len()
            )));
        }
        if let Some(peg) = pegs.iter().find(|&&peg| peg >= self.pegs) {
            return Err(Error::state(format!(
                "there is no peg {peg}: the pegs are 0 to {}, and the goal is 0",
                self.pegs - 1
            )));
        }
        Ok(State(pegs.iter().fold(0, |digits, &peg| digits << self.digit_bits | u64::from(peg))))
    }

    /// The peg of each disk, the largest disk first.
    pub fn pegs_of(&self, state: State) -> Vec<u8> {
        (0..self.disks)
            .rev()
            .map(|below| (state.0 >> (u32::from(below) * self.digit_bits) & ((1 << self.digit_bits) - 1)) as u8)
            .collect()
    }

    /// The lowest bit of each digit that is `peg`.
    #[inline(always)]
    fn on(&self, state: State, peg: u8) -> u64 {
        let differences = state.0 ^ self.ones.wrapping_mul(peg.into());
        !(differences | differences >> 1 | differences >> (self.digit_bits - 1)) & self.ones
    }

    #[inline(always)]
    fn disk_at(&self, bit: u32) -> u8 {
        1 + if self.digit_bits == 2 { bit / 2 } else { bit / 3 } as u8
    }

    /// How many disks are on a peg.
    #[inline]
    pub fn height(&self, state: State, peg: u8) -> u32 {
        self.on(state, peg).count_ones()
    }

    /// The largest disk on a peg, or 0 if it is empty.
    #[inline(always)]
    pub fn bottom(&self, state: State, peg: u8) -> u8 {
        self.on(state, peg).checked_ilog2().map_or(0, |bit| self.disk_at(bit))
    }

    /// The one move that can be made between two pegs, and the state after it. There is none if
    /// both are empty, or they are not two pegs of this puzzle.
    #[inline(always)]
    pub fn between(&self, state: State, one: u8, other: u8) -> Option<(State, Move)> {
        let (on_one, on_other) = (self.on(state, one), self.on(state, other));
        if on_one | on_other == 0 || one == other || one.max(other) >= self.pegs {
            return None;
        }
        let bit = (on_one | on_other).trailing_zeros();
        let (from, to) = if on_one >> bit & 1 == 1 { (one, other) } else { (other, one) };
        Some((State(state.0 ^ u64::from(one ^ other) << bit), Move { disk: self.disk_at(bit), from, to }))
    }

    /// The state in which the disks of each peg `p` are on peg `names[p]`, or on the last if there
    /// is no such peg.
    #[inline(always)]
    pub fn renamed(&self, state: State, names: &[u8; 8]) -> State {
        State(
            (0..self.pegs)
                .zip(names)
                .map(|(peg, &name)| self.on(state, peg) * u64::from(name.min(self.pegs - 1)))
                .sum(),
        )
    }
}
