//! Pulls for many rows at once, where a table has more twists than fit in a row.
//!
//! A *family* is the consecutive rows that differ only in a few more twists. A move takes a whole family to
//! another, and adds the same twists to each of its rows. So one row's children say where all the others'
//! are, and one rotation serves them all.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pdbforge_core::memory::prefetch;
use pdbforge_core::permutation::{Children, Fan, Indexer, LANES, Pattern, RowDigit};

use super::rows::Rows;
use crate::jobs::kernel::{Vectors, Work};

/// So that a member's number is a byte.
const MOST_MEMBERS: usize = 256;

pub struct Families {
    /// The rows in each.
    pub size: usize,
    /// For each two members, the one that has the twists of both.
    sums: Vec<u8>,
}

impl Families {
    /// `None` if each row would be alone.
    pub fn new(indexer: &Indexer) -> Option<Self> {
        let mut digits: Vec<RowDigit> = indexer.twists_between_rows().collect();
        digits.retain(|digit| (digit.weight * digit.base) as usize <= MOST_MEMBERS);
        let size = digits.iter().map(|digit| digit.weight * digit.base).max()?;
        let mut sums = Vec::new();
        for first in 0..size {
            for second in 0..size {
                let term = |&RowDigit { base, weight }| (first / weight + second / weight) % base * weight;
                sums.push(digits.iter().map(term).sum::<u32>() as u8);
            }
        }
        Some(Self { size: size as usize, sums })
    }
}

/// One level's work on some families: each unseen entry adds itself if one of its moves leads to a seen one.
pub struct FamilyPull<'a> {
    pub pattern: &'a Pattern,
    pub rows: &'a Rows<'a>,
    pub families: &'a Families,
    pub fans: &'a [Fan],
    pub seen: &'a [u64],
    pub next: &'a [AtomicU64],
    pub numbers: Range<usize>,
}

impl Work for FamilyPull<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, _: impl Vectors) {
        let size = self.families.size;
        let mut unseen = vec![0; size];
        let mut waiting = vec![0; size];
        let mut fetched = vec![0; size];
        for number in self.numbers.clone() {
            let first_row = (number * size) as u32;
            for (row, unseen) in (first_row..).zip(&mut unseen) {
                *unseen = self.rows.mask & !self.rows.bits_of(self.seen, row);
            }
            if is_empty(&unseen) {
                continue;
            }
            waiting.copy_from_slice(&unseen);
            self.pull(first_row, &mut waiting, &mut fetched);
            for ((row, unseen), waiting) in (first_row..).zip(&unseen).zip(&waiting) {
                if unseen != waiting {
                    // A word may have another task's rows too.
                    let (word, first) = self.rows.locate(row);
                    self.next[word].fetch_or((unseen & !waiting) << first, Relaxed);
                }
            }
        }
    }
}

impl FamilyPull<'_> {
    /// Clears those of a family's `waiting` entries from which a move leads to a seen one.
    #[inline(always)]
    fn pull(&self, first_row: u32, waiting: &mut [u64], fetched: &mut [u64]) {
        let size = self.families.size;
        let spots = self.rows.indexer.spots(first_row, 0);
        for (number, fan) in self.fans.iter().enumerate() {
            let Children { rows, positions } = self.rows.children(self.pattern, &spots, fan);
            for &other in &rows {
                prefetch(self.seen, self.rows.locate(other).0);
            }
            let moves_left = self.pattern.moves().len() - number * LANES;
            for (&other, &twists) in rows.iter().zip(&positions).take(moves_left) {
                // The first member has none of the family's twists, so its child's are the move's own.
                let added = other % size as u32;
                let members = &self.families.sums[added as usize * size..][..size];
                for (bits, &member) in fetched.iter_mut().zip(members) {
                    *bits = self.rows.bits_of(self.seen, other - added + u32::from(member));
                }
                self.rows.subtract_twists_from_each(fetched, twists);
                for (waiting, fetched) in waiting.iter_mut().zip(&*fetched) {
                    *waiting &= !fetched;
                }
            }
            if is_empty(waiting) {
                return;
            }
        }
    }
}

/// It looks at every word, which vectorises.
#[inline(always)]
fn is_empty(words: &[u64]) -> bool {
    let mut any = 0;
    for word in words {
        any |= word;
    }
    any == 0
}
