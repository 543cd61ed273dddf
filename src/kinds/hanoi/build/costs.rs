//! Every entry's cost, which is one less than the mark of its image in a searched block.

use pdbforge_core::hanoi::Pattern;

use super::classes::{Classes, Membership};
use super::level::Mark;
use super::shape::{Sizes, merged_in_block};
use crate::jobs::kernel::Vectors;
use crate::jobs::payload::Chunks;

/// A chunk has the placings of so many disks, unless a block has fewer.
const DISKS_PER_CHUNK: u8 = 4;
/// The placings of two disks on four pegs, which a renaming keeps together.
const GROUP: usize = 16;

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
    /// For each renaming.
    images: Vec<Images>,
    /// Whether a chunk is made of groups whose marks are bytes.
    has_groups: bool,
}

/// What a renaming makes of each chunk of a block, and of each place in a chunk.
struct Images {
    chunks: Vec<usize>,
    places: Vec<usize>,
}

impl<'a, M: Mark> Costs<'a, M> {
    pub fn new(pattern: Pattern, classes: &'a Classes, marks: &'a [M], held: Held) -> Self {
        let marks_per_block = Sizes::of(pattern).marks_per_block as usize;
        let blocks_per_entry = pattern.placings(pattern.merge - merged_in_block(pattern)) as usize;
        let chunk_length = marks_per_block.min(pattern.placings(DISKS_PER_CHUNK) as usize);
        let mut images = Vec::new();
        for renaming in &classes.renamings {
            let of_first = |count| (0..count).map(|placing| renaming.placing(placing)).collect();
            images.push(Images { chunks: of_first(marks_per_block / chunk_length), places: of_first(chunk_length) });
        }
        let has_groups = pattern.pegs == 4 && chunk_length >= GROUP && size_of::<M>() == 1;
        Self { classes, marks, held, marks_per_block, blocks_per_entry, images, has_groups }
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

    #[inline(always)]
    fn fill_chunk(&self, vectors: impl Vectors, number: usize, codes: &mut [u16]) {
        if self.blocks_per_entry > 1 {
            let blocks = &self.classes.of_block[number * self.blocks_per_entry..][..self.blocks_per_entry];
            codes.fill(self.least_cost(blocks));
            return;
        }
        let chunks_per_block = self.images[0].chunks.len();
        let block = number / chunks_per_block;
        let Membership { class, renaming } = self.classes.of_block[block];
        let place = match self.held {
            Held::Classes => class,
            Held::BlocksFrom(first_block) => block - first_block,
        };
        let Images { chunks, places } = &self.images[renaming];
        let chunk = chunks[number % chunks_per_block];
        let marks = &self.marks[place * self.marks_per_block + chunk * codes.len()..][..codes.len()];
        if self.has_groups {
            return fill_groups(vectors, bytemuck::cast_slice(marks), places, codes);
        }
        for (code, &place) in codes.iter_mut().zip(places) {
            *code = marks[place].into() - 1;
        }
    }
}

/// Gives each code one less than the mark in its place, a group at a time.
#[inline(always)]
fn fill_groups(vectors: impl Vectors, marks: &[[u8; GROUP]], places: &[usize], codes: &mut [u16]) {
    let within_group = std::array::from_fn(|code| places[code] as u8);
    for (group, codes) in codes.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
        // A renaming treats the disks that number a group as it does the smallest.
        let picked = vectors.pick(marks[places[group]], within_group);
        for (code, mark) in codes.iter_mut().zip(picked) {
            *code = u16::from(mark) - 1;
        }
    }
}

impl<M: Mark> Chunks for Costs<'_, M> {
    fn length(&self) -> usize {
        self.images[0].places.len()
    }

    #[inline(always)]
    fn fill(&self, vectors: impl Vectors, first: u64, chunks: &mut [u16]) {
        for (number, codes) in (first as usize..).zip(chunks.chunks_exact_mut(self.length())) {
            self.fill_chunk(vectors, number, codes);
        }
    }
}
