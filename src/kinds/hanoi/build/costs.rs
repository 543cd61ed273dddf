//! Every entry's cost, which is one less than the mark of its image in a searched block.

use pdbforge_core::hanoi::Pattern;

use super::classes::{Classes, Membership};
use super::level::Mark;
use super::shape::{Sizes, merged_in_block};
use crate::jobs::payload::Chunks;

/// A chunk has the placings of so many disks, unless a block has fewer.
const DISKS_PER_CHUNK: u8 = 4;

/// Whose marks lie one after another.
#[derive(Clone, Copy)]
pub enum Held {
    /// Each class's.
    Classes,
    /// For each block from this one on, its class's. No disks are merged.
    BlocksFrom(usize),
}

/// A table's entries, from the marks of the searched blocks.
pub struct Costs<'a, M> {
    classes: &'a Classes,
    marks: &'a [M],
    held: Held,
    marks_per_block: usize,
    /// Over 1 if more disks are merged than a block has. Each block then has one mark.
    blocks_per_entry: usize,
    /// For each renaming, what it makes of each place in a chunk.
    images: Vec<Vec<u16>>,
}

impl<'a, M: Mark> Costs<'a, M> {
    pub fn new(pattern: Pattern, classes: &'a Classes, marks: &'a [M], held: Held) -> Self {
        let marks_per_block = Sizes::of(pattern).marks_per_block as usize;
        let blocks_per_entry = pattern.placings(pattern.merge - merged_in_block(pattern)) as usize;
        let chunk_length = marks_per_block.min(pattern.placings(DISKS_PER_CHUNK) as usize);
        let mut images = Vec::new();
        for renaming in &classes.renamings {
            images.push((0..chunk_length).map(|place| renaming.placing(place) as u16).collect());
        }
        Self { classes, marks, held, marks_per_block, blocks_per_entry, images }
    }

    /// The entries by cost, given the marks of all blocks by cost.
    pub fn histogram(&self, of_marks: Vec<u64>) -> Vec<u64> {
        if self.blocks_per_entry == 1 {
            return of_marks;
        }
        let mut histogram = Vec::new();
        for blocks in self.classes.of_block.chunks(self.blocks_per_entry) {
            let cost = usize::from(self.least_cost(blocks));
            histogram.resize(histogram.len().max(cost + 1), 0);
            histogram[cost] += 1;
        }
        histogram
    }

    /// The cost of an entry that is made of several blocks.
    fn least_cost(&self, blocks: &[Membership]) -> u16 {
        blocks.iter().map(|block| self.marks[block.class].into() - 1).min().unwrap_or(0)
    }
}

impl<M: Mark> Chunks for Costs<'_, M> {
    fn length(&self) -> usize {
        self.images[0].len()
    }

    #[inline(always)]
    fn fill(&self, number: u64, codes: &mut [u16]) {
        if self.blocks_per_entry > 1 {
            let blocks = &self.classes.of_block[number as usize * self.blocks_per_entry..][..self.blocks_per_entry];
            codes.fill(self.least_cost(blocks));
            return;
        }
        let length = codes.len();
        let first = number as usize * length;
        let block = first / self.marks_per_block;
        let Membership { class, renaming } = self.classes.of_block[block];
        let place = match self.held {
            Held::Classes => class,
            Held::BlocksFrom(first_block) => block - first_block,
        };
        let chunk = self.classes.renamings[renaming].placing(first % self.marks_per_block / length);
        let marks = &self.marks[place * self.marks_per_block + chunk * length..][..length];
        for (code, &place) in codes.iter_mut().zip(&self.images[renaming]) {
            *code = marks[usize::from(place)].into() - 1;
        }
    }
}
