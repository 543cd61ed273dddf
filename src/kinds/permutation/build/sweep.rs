//! One level of the search in some words, which is the builder's inner loop.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pdbforge_core::memory::prefetch;
use pdbforge_core::permutation::{Children, Fan, LANES, Pattern};

use super::rows::Rows;
use crate::jobs::kernel::{Vectors, Work};

/// How a level is found.
#[derive(Clone, Copy)]
pub enum Direction<'a> {
    /// Each entry of the frontier adds the unseen ones that its inverse moves lead to.
    Push { frontier: &'a [u64] },
    /// Each unseen entry adds itself if one of its moves leads to a seen one.
    Pull,
}

/// One level's work on some words.
pub struct Sweep<'a> {
    pub pattern: &'a Pattern,
    pub rows: &'a Rows<'a>,
    pub direction: Direction<'a>,
    /// Those of the inverses for a push, and of the moves for a pull.
    pub fans: &'a [Fan],
    pub seen: &'a [u64],
    pub next: &'a [AtomicU64],
    pub words: Range<usize>,
}

impl Work for Sweep<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, _: impl Vectors) {
        let rows = self.rows;
        for word in self.words.clone() {
            let mut waiting = match self.direction {
                Direction::Push { frontier } => frontier[word],
                Direction::Pull => rows.used & !self.seen[word],
            };
            let mut pulled = 0;
            while waiting != 0 {
                // The lowest bit that waits, rounded down to the start of its row.
                let first = waiting.trailing_zeros() >> rows.spacing << rows.spacing;
                let row = (64 * word as u64 + u64::from(first)) >> rows.spacing;
                let bits = waiting >> first & rows.mask;
                waiting ^= bits << first;
                // The last word may have room for more rows than there are.
                if row < rows.indexer.rows().into() {
                    pulled |= self.visit(row as u32, bits) << first;
                }
            }
            if pulled != 0 {
                self.next[word].store(pulled, Relaxed);
            }
        }
    }
}

impl Sweep<'_> {
    /// Pushes some of a row's entries, or returns those of them that can pull.
    #[inline(always)]
    fn visit(&self, row: u32, bits: u64) -> u64 {
        let pattern = self.pattern;
        let spots = self.rows.indexer.spots(row, 0);
        let mut pulled = 0;
        for (number, fan) in self.fans.iter().enumerate() {
            // The row's first entry has no twists within the row, so its children's are those of the moves.
            let Children { rows, positions } = self.rows.children(pattern, &spots, fan);
            for &other in &rows {
                let (word, _) = self.rows.locate(other);
                prefetch(self.seen, word);
            }
            let moves_left = pattern.moves().len() - number * LANES;
            for (&other, &twists) in rows.iter().zip(&positions).take(moves_left) {
                match self.direction {
                    Direction::Push { .. } => self.push(bits, other, twists),
                    Direction::Pull => pulled |= self.pull(other, twists),
                }
            }
            if pulled & bits == bits {
                break;
            }
        }
        pulled & bits
    }

    /// Adds to the next level what a move makes of some entries, which it takes to `row` with these twists.
    #[inline(always)]
    fn push(&self, bits: u64, row: u32, twists: u32) {
        let (word, first) = self.rows.locate(row);
        let unseen = self.rows.add_twists(bits, twists) << first & !self.seen[word];
        // A load is much cheaper than an atomic write, and often shows that none is needed.
        if unseen != 0 && unseen & !self.next[word].load(Relaxed) != 0 {
            self.next[word].fetch_or(unseen, Relaxed);
        }
    }

    /// The entries that a move, which leads to `row` with these twists, takes to seen ones.
    #[inline(always)]
    fn pull(&self, row: u32, twists: u32) -> u64 {
        self.rows.subtract_twists(self.rows.bits_of(self.seen, row), twists)
    }
}
