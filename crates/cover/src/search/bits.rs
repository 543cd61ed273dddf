//! Sets of vertices in `W` words.
//!
//! A word's index is taken `% W` only so that it needs no bounds check. Sets of one or two words have
//! their own forms of some operations, which keep them in registers.

use std::ops::{BitAnd, BitOr, Sub};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits<const W: usize>(pub [u64; W]);

impl<const W: usize> Bits<W> {
    pub const EMPTY: Self = Self([0; W]);

    /// The vertices below `count`.
    #[inline(always)]
    pub fn below(count: usize) -> Self {
        Self(std::array::from_fn(|word| !u64::MAX.unbounded_shl(count.saturating_sub(64 * word) as u32)))
    }

    /// Built word by word, which keeps a small set in registers.
    #[inline(always)]
    pub fn only(vertex: usize) -> Self {
        Self(std::array::from_fn(|word| u64::from(W == 1 || word == vertex / 64) << (vertex % 64)))
    }

    #[inline(always)]
    pub fn with(self, vertex: usize) -> Self {
        self | Self::only(vertex)
    }

    #[inline(always)]
    pub fn without(self, vertex: usize) -> Self {
        self - Self::only(vertex)
    }

    #[inline(always)]
    pub fn flip(&mut self, vertex: usize) {
        self.0[vertex / 64 % W] ^= 1 << (vertex % 64);
    }

    #[inline(always)]
    pub fn has(&self, vertex: usize) -> bool {
        self.0[vertex / 64 % W] >> (vertex % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        // With no early exit, this has no branch.
        let mut any = 0;
        for word in &self.0 {
            any |= word;
        }
        any == 0
    }

    #[inline(always)]
    pub fn first(self) -> Option<usize> {
        if W == 2 {
            let both = u128::from(self.0[W - 1]) << 64 | u128::from(self.0[0]);
            return (both != 0).then(|| both.trailing_zeros() as usize);
        }
        (0..W).find(|&word| self.0[word] != 0).map(|word| 64 * word + self.0[word].trailing_zeros() as usize)
    }

    #[inline(always)]
    pub fn iter(self) -> Members<W> {
        Members { rest: self, word: 0 }
    }

    #[inline(always)]
    fn combine(mut self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        for word in 0..W {
            self.0[word] = operation(self.0[word], other.0[word]);
        }
        self
    }
}

/// A set's vertices, in ascending order.
pub struct Members<const W: usize> {
    rest: Bits<W>,
    word: usize,
}

impl<const W: usize> Iterator for Members<W> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if W == 2 {
            let first = self.rest.first()?;
            let low = self.rest.0[0];
            let high = self.rest.0[W - 1];
            // `x & (x - 1)` clears the lowest bit, and the subtraction borrows from `high` if `low` is 0.
            self.rest.0[0] = low & low.wrapping_sub(1);
            self.rest.0[W - 1] = high & high.wrapping_sub((low == 0).into());
            return Some(first);
        }
        loop {
            let word = self.rest.0.get_mut(self.word)?;
            if *word != 0 {
                let bit = word.trailing_zeros() as usize;
                *word &= *word - 1;
                return Some(64 * self.word + bit);
            }
            self.word += 1;
        }
    }
}

impl<const W: usize> FromIterator<usize> for Bits<W> {
    /// The vertices must be distinct.
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = usize>>(vertices: I) -> Self {
        let mut set = Self::EMPTY;
        for vertex in vertices {
            if W <= 2 { set = set.with(vertex) } else { set.flip(vertex) }
        }
        set
    }
}

impl<const W: usize> BitAnd for Bits<W> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        self.combine(other, |a, b| a & b)
    }
}

impl<const W: usize> BitOr for Bits<W> {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        self.combine(other, |a, b| a | b)
    }
}

impl<const W: usize> Sub for Bits<W> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }
}

/// Evaluates an expression with the constant `$W` as the least width that holds so many vertices.
macro_rules! with_width {
    ($vertices:expr, $W:ident => $body:expr) => {
        // Each width is a copy of the search, and WebAssembly must be small.
        if cfg!(target_family = "wasm") {
            with_width!($vertices, $W => $body; 4)
        } else {
            with_width!($vertices, $W => $body; 1 2 4 8 32)
        }
    };
    ($vertices:expr, $W:ident => $body:expr; $($words:literal)+) => {
        match usize::div_ceil($vertices, 64) {
            $(words if words <= $words => {
                const $W: usize = $words;
                $body
            })+
            _ => {
                const $W: usize = $crate::limit::MOST_VERTICES / 64;
                $body
            }
        }
    };
}
pub(super) use with_width;
