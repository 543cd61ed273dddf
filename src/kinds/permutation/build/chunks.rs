//! Reorders the search's blocks into a table's entries.
//!
//! An entry and a block's number start with the same digits, those of the outer pieces. So the entries with the same first
//! few digits, a *chunk*, are the states of some consecutive blocks. Within a block, a state's entry is that of the block's
//! first state, plus an offset for its element of each of the two factors.

use pdbforge_core::permutation::Spot;

use super::marks::Marks;
use crate::blocks::{Design, Factor, Layout, Numbering, Space};
use crate::jobs::kernel::Vectors;
use crate::jobs::payload::Chunks;
use crate::jobs::planes;

/// A chunk is not cut further once it has no more entries, since it then fits the cache.
const SMALL_CHUNK: u64 = 1 << 16;
/// Each thread holds a chunk. So one has at most this many entries or, in a larger table, at most this share of them.
const LARGE_CHUNK: u64 = 1 << 25;
const LARGEST_SHARE: u64 = 16;
/// Offsets within a chunk have 32 bits.
const LARGEST_CHUNK: u64 = 1 << 31;
/// Writing an entry takes about a cycle more for each so many entries of its chunk, as that outgrows the caches.
const ENTRIES_PER_CYCLE: f64 = 4e6;

/// How a table is cut into chunks.
pub struct Chunking {
    pub count: u64,
    /// In each chunk.
    pub entries: u64,
    pub blocks: u64,
}

/// The best design for a table's search whose chunks are small enough.
pub fn plan(space: &Space) -> (Design, Chunking) {
    let index = Numbering::new(space);
    let largest = (index.count() / LARGEST_SHARE).clamp(LARGE_CHUNK, LARGEST_CHUNK);
    let design = Design::choose(space, |outer_pieces| match chunk_entries(space, &index, outer_pieces) {
        entries if entries > largest => f64::INFINITY,
        entries => index.count() as f64 * entries as f64 / ENTRIES_PER_CYCLE,
    });
    let entries = chunk_entries(space, &index, design.outer_classes);
    let blocks = entries / design.states_per_block as u64;
    (design, Chunking { count: index.count() / entries, entries, blocks })
}

/// The entries of a chunk, if so many pieces are outer. A chunk fixes no digit that follows one of an inner piece.
fn chunk_entries(space: &Space, index: &Numbering, outer_pieces: usize) -> u64 {
    let pieces = 0..space.classes.len();
    let places = pieces.clone().map(|piece| (piece, index.place_digit(piece)));
    let twists = pieces.map(|piece| (piece, index.twist_digit(piece)));
    let mut entries = index.count();
    for (piece, (base, weight)) in places.chain(twists) {
        if entries <= SMALL_CHUNK || (piece >= outer_pieces && base > 1) {
            break;
        }
        entries = weight;
    }
    entries
}

/// What each element of a factor adds to the entry of a block's first state. Sums wrap, since terms may be negative.
///
/// A piece's place digit is the *value* of its slot, less the count of the clique's earlier pieces in lower slots. A slot's
/// value is its place, less the count of the pieces before the clique in lower places. Only the values depend on the block.
struct Offsets {
    /// For each slot and element: the weight of the piece in that slot, less the weight that the identity has there.
    weights: Vec<Vec<u32>>,
    /// For each element, the terms that are the same in every block.
    constants: Vec<u32>,
    /// For each slot, the pieces of its orbit that come before its clique.
    earlier_pieces: Vec<Vec<usize>>,
}

impl Offsets {
    fn new(space: &Space, index: &Numbering, factor: &Factor) -> Self {
        let first = factor.group.pieces.start;
        let weight = |slot: usize| index.place_digit(first + slot).1 as u32;
        let mut offsets = Self {
            weights: vec![vec![0; factor.elements.len()]; factor.group.pieces.len()],
            constants: vec![0; factor.elements.len()],
            earlier_pieces: Vec::new(),
        };
        for clique in &factor.group.cliques {
            let orbit = space.classes[clique.pieces.start].orbit;
            let earlier: Vec<usize> =
                (0..clique.pieces.start).filter(|&piece| space.classes[piece].orbit == orbit).collect();
            offsets.earlier_pieces.extend(vec![earlier; clique.pieces.len()]);

            let start = clique.pieces.start - first;
            for (number, element) in factor.elements.iter().enumerate() {
                for piece in start..clique.pieces.end - first {
                    let Spot { place, twist } = element[piece];
                    let slot = usize::from(place);
                    offsets.weights[slot][number] = weight(piece).wrapping_sub(weight(slot));
                    // In the identity all the clique's earlier pieces are in lower slots. Each that is not adds 1.
                    let higher = element[start..piece].iter().filter(|earlier| earlier.place > place).count() as u32;
                    let of_twist = u32::from(twist).wrapping_mul(index.twist_digit(first + piece).1 as u32);
                    let constant = &mut offsets.constants[number];
                    *constant = constant.wrapping_add(higher.wrapping_mul(weight(piece))).wrapping_add(of_twist);
                }
            }
        }
        offsets
    }

    /// Fills in the offsets for the block with this first state. `own` is the part of that state that the factor has.
    #[inline(always)]
    fn fill(&self, state: &[Spot], own: &[Spot], offsets: &mut [u32]) {
        offsets.copy_from_slice(&self.constants);
        for ((spot, earlier_pieces), weights) in own.iter().zip(&self.earlier_pieces).zip(&self.weights) {
            let lower = earlier_pieces.iter().filter(|&&earlier| state[earlier].place < spot.place).count();
            let value = u32::from(spot.place) - lower as u32;
            for (offset, weight) in offsets.iter_mut().zip(weights) {
                *offset = offset.wrapping_add(weight.wrapping_mul(value));
            }
        }
    }
}

pub struct Reordering<'a> {
    pub layout: &'a Layout<'a>,
    pub chunking: &'a Chunking,
    /// The table's index function.
    index: Numbering,
    low: Offsets,
    high: Offsets,
}

impl<'a> Reordering<'a> {
    pub fn new(layout: &'a Layout<'a>, chunking: &'a Chunking) -> Self {
        let index = Numbering::new(layout.space);
        let low = Offsets::new(layout.space, &index, &layout.low);
        let high = Offsets::new(layout.space, &index, &layout.high);
        Self { layout, chunking, index, low, high }
    }

    /// The codes of the chunks whose blocks are in `marks`.
    pub fn of(&'a self, marks: &'a Marks) -> impl Chunks {
        Codes { reordering: self, marks }
    }
}

struct Codes<'a> {
    reordering: &'a Reordering<'a>,
    marks: &'a Marks,
}

impl Chunks for Codes<'_> {
    fn length(&self) -> usize {
        self.reordering.chunking.entries as usize
    }

    #[inline(always)]
    fn fill(&self, vectors: impl Vectors, first: u64, codes: &mut [u16]) {
        let Reordering { layout, chunking, index, low, high } = self.reordering;
        let planes = self.marks.planes();
        let mut state = layout.space.goal();
        let mut low_offsets = low.constants.clone();
        let mut high_offsets = high.constants.clone();
        let stride = layout.stride();

        let first_block = first * chunking.blocks;
        let mut strip = first_block as usize * layout.design.strips - self.marks.strips.start;
        for block in first_block..first_block + (codes.len() / layout.design.states_per_block) as u64 {
            layout.blocks.state(block, &mut state);
            let first_entry = (index.number(&state) - first * chunking.entries) as u32;
            low.fill(&state, &state[layout.low.group.pieces.clone()], &mut low_offsets);
            high.fill(&state, &state[layout.high.group.pieces.clone()], &mut high_offsets);
            for of_bits in low_offsets.chunks_exact(layout.low.members) {
                for of_bytes in high_offsets.chunks_exact(layout.high.members) {
                    let marks = planes::marks(vectors, &planes, strip);
                    for (bit, of_bit) in of_bits.iter().enumerate() {
                        let start = first_entry.wrapping_add(*of_bit);
                        for (byte, of_byte) in of_bytes.iter().enumerate() {
                            // A code is its mark less 1, which wraps to all ones where there is no solution.
                            let mark = marks[(byte * stride + bit) % marks.len()];
                            codes[start.wrapping_add(*of_byte) as usize] = mark.wrapping_sub(1);
                        }
                    }
                    strip += 1;
                }
            }
        }
    }
}
