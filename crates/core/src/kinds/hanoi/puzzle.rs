//! Pegs, disks, states and moves.

use super::digits::{digit_at, digits_below, nonzero};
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
    /// The bits of a digit.
    pub(super) digit_bits: u32,
    /// The flag of every digit, which is its lowest bit.
    pub(super) flags: u64,
}

impl Puzzle {
    /// The puzzle with 3 to 8 pegs, and up to 32 disks; with over four pegs, up to 21.
    pub fn new(pegs: usize, disks: usize) -> Result<Self> {
        if !(3..=8).contains(&pegs) {
            return Err(Error::state(format!("there are 3 to 8 pegs, not {pegs}")));
        }
        let digit_bits = if pegs <= 4 { 2 } else { 3 };
        let most_disks = (u64::BITS / digit_bits) as usize;
        if !(1..=most_disks).contains(&disks) {
            return Err(Error::state(format!("with {pegs} pegs there are 1 to {most_disks} disks, not {disks}")));
        }
        let mut flags = 0;
        for _ in 0..disks {
            flags = flags << digit_bits | 1;
        }
        Ok(Self { pegs: pegs as u8, disks: disks as u8, digit_bits, flags })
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
        let mut digits = 0;
        for &peg in pegs {
            digits = digits << self.digit_bits | u64::from(peg);
        }
        Ok(State(digits))
    }

    /// The peg of each disk, the largest disk first.
    pub fn pegs_of(&self, state: State) -> Vec<u8> {
        let peg = |place: u8| digit_at(state.0, u32::from(place) * self.digit_bits, self.digit_bits) as u8;
        (0..self.disks).rev().map(peg).collect()
    }

    /// The flag of each disk on a peg: its digit is the same as if all disks were there.
    #[inline(always)]
    fn disks_on(&self, state: State, peg: u8) -> u64 {
        let all_on_peg = self.flags.wrapping_mul(peg.into());
        !nonzero(state.0 ^ all_on_peg, self.digit_bits) & self.flags
    }

    /// The disk whose flag is this bit.
    #[inline(always)]
    fn disk_at(&self, bit: u32) -> u8 {
        1 + digits_below(bit, self.digit_bits) as u8
    }

    /// How many disks are on a peg.
    #[inline]
    pub fn height(&self, state: State, peg: u8) -> u32 {
        self.disks_on(state, peg).count_ones()
    }

    /// The largest disk on a peg, or 0 if it is empty.
    #[inline(always)]
    pub fn bottom(&self, state: State, peg: u8) -> u8 {
        self.disks_on(state, peg).checked_ilog2().map_or(0, |bit| self.disk_at(bit))
    }

    /// The one move that can be made between two pegs, and the state after it. There is none if
    /// both are empty, or they are not two pegs of this puzzle.
    #[inline(always)]
    pub fn between(&self, state: State, one: u8, other: u8) -> Option<(State, Move)> {
        let on_one = self.disks_on(state, one);
        let on_either = on_one | self.disks_on(state, other);
        if on_either == 0 || one == other || one.max(other) >= self.pegs {
            return None;
        }
        // The smallest disk on either peg moves, and an exclusive or turns either peg into the other.
        let bit = on_either.trailing_zeros();
        let next = State(state.0 ^ u64::from(one ^ other) << bit);
        let leaves_one = on_one >> bit & 1 == 1;
        let from = if leaves_one { one } else { other };
        let to = if leaves_one { other } else { one };
        Some((next, Move { disk: self.disk_at(bit), from, to }))
    }

    /// The state in which the disks of each peg `p` are on peg `names[p]`, or on the last if there
    /// is no such peg.
    #[inline(always)]
    pub fn renamed(&self, state: State, names: &[u8; 8]) -> State {
        let mut digits = 0;
        for (peg, &name) in (0..self.pegs).zip(names) {
            digits += self.disks_on(state, peg) * u64::from(name.min(self.pegs - 1));
        }
        State(digits)
    }
}
