//! Sets of moves, as the bits of a few words.

use crate::ida::Automaton;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Moves<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Moves<WORDS> {
    pub const NONE: Self = Self([0; WORDS]);

    pub fn of(steps: &[usize]) -> Self {
        let mut moves = Self::NONE;
        for step in steps {
            moves.0[step / 64] |= 1 << (step % 64);
        }
        moves
    }

    #[inline(always)]
    pub fn allowed(automaton: &Automaton, state: u32) -> Self {
        Self(std::array::from_fn(|word| automaton.allowed_in(state, word)))
    }

    /// A set of moves from among the first 64, given as bits.
    #[inline(always)]
    pub fn from_first_word(bits: u64) -> Self {
        let mut moves = Self::NONE;
        moves.0[0] = bits;
        moves
    }

    #[inline(always)]
    pub fn first_word(self) -> u64 {
        self.0[0]
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    #[inline(always)]
    pub fn count(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// Removes the lowest move, if there is any.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        for (number, word) in self.0.iter_mut().enumerate() {
            if *word != 0 {
                let bit = word.trailing_zeros() as usize;
                *word &= *word - 1;
                return Some(64 * number + bit);
            }
        }
        None
    }
}
