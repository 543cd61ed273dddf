//! Turns the search's marks into codes, a strip at a time, in the search's own order.

use std::ops::Range;

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Cells, Cost, MAX_CELLS, MAX_TILES, cells_of};

use super::bits::listed;
use super::graph::Nodes;
use super::levels::{Levels, Reader};
use super::orders::{Order, STRIP_TILES, occupant};
use crate::jobs::kernel::{Kernel, STRIP_BITS, Vectors, Work};
use crate::jobs::payload::{self, Chunks};
use crate::parallel;

/// The code of an entry that was never reached: all ones, in every encoding.
pub const NO_SOLUTION: u16 = u16::MAX;
/// The bytes of a whole strip in the widest encoding.
pub const SPARE_BYTES: usize = 2 * STRIP_BITS;

/// For each of a strip's slots and each cell that it may be on: the distance home from there, by order.
type StripDistances = [[[u8; STRIP_BITS]; MAX_CELLS]; STRIP_TILES];

/// What all the codes of a pattern are made with.
pub struct Coder<'a> {
    nodes: &'a Nodes,
    /// The first order of each strip.
    firsts: Vec<Order>,
    /// For each tile before a strip's: from its home to each cell.
    fixed_distances: Vec<[u8; MAX_CELLS]>,
    strip_distances: Box<StripDistances>,
}

impl<'a> Coder<'a> {
    pub fn new(nodes: &'a Nodes) -> Self {
        let Nodes { pattern, shape, .. } = nodes;
        let mut fixed_distances: Vec<_> = cells_of(pattern.homes).map(|home| pattern.grid.distances(home)).collect();
        let of_strip_tiles = fixed_distances.split_off(shape.tiles - shape.strip_tiles());
        let mut strip_distances: Box<StripDistances> = Box::new([[[0; _]; _]; _]);
        for (slot, by_cell) in strip_distances[..shape.strip_tiles()].iter_mut().enumerate() {
            for order in 0..shape.per_strip {
                let tile = occupant(shape.strip_tiles(), order, slot);
                for (by_order, distance) in by_cell.iter_mut().zip(of_strip_tiles[tile]) {
                    by_order[order] = distance;
                }
            }
        }
        Self { nodes, firsts: shape.first_orders(), fixed_distances, strip_distances }
    }

    pub fn codes(&'a self, levels: &'a Levels, encoding: Encoding) -> Codes<'a> {
        Codes { coder: self, marks: levels.reader(), encoding }
    }

    /// The Manhattan distance of each order of the strip that starts with `first`. None is over 14 a tile.
    #[inline(always)]
    fn manhattan(&self, cells: &[u8; MAX_TILES + 1], first: &Order) -> [u8; STRIP_BITS] {
        // The remainders change nothing, and show the compiler that no bounds check is needed.
        let cell_of = |slot: u8| usize::from(cells[usize::from(slot) % cells.len()]) % MAX_CELLS;
        let mut fixed = 0;
        for (distances, &slot) in self.fixed_distances.iter().zip(first) {
            fixed += distances[cell_of(slot)];
        }
        let mut sums = [fixed; STRIP_BITS];
        let strip_slots = &first[self.fixed_distances.len()..][..STRIP_TILES];
        for (by_cell, &slot) in self.strip_distances.iter().zip(strip_slots) {
            for (sum, distance) in sums.iter_mut().zip(&by_cell[cell_of(slot)]) {
                *sum += distance;
            }
        }
        sums
    }
}

/// A table's codes, a chunk for each slot. A `region` table is laid out so.
pub struct Codes<'a> {
    coder: &'a Coder<'a>,
    marks: Reader<'a>,
    encoding: Encoding,
}

impl Codes<'_> {
    /// Gives `take` the number and the codes of each strip of a slot. Those past a strip's orders have no solution.
    #[inline(always)]
    fn strips(&self, vectors: impl Vectors, slot: usize, set: Cells, mut take: impl FnMut(usize, &[u16; STRIP_BITS])) {
        let cells = listed(set);
        for (strip, first) in self.coder.firsts.iter().enumerate() {
            let manhattan = self.coder.manhattan(&cells, first);
            take(strip, &self.encode(self.marks.marks(vectors, slot, strip), &manhattan));
        }
    }

    /// Packs all of a slot's codes, with `width` bits each. It may spoil [`SPARE_BYTES`] after them.
    #[inline(always)]
    pub fn pack(&self, vectors: impl Vectors, slot: usize, set: Cells, width: Encoding, bytes: &mut [u8]) {
        let strip_bytes = width.bytes(self.coder.nodes.shape.per_strip as u64) as usize;
        self.strips(
            vectors,
            slot,
            set,
            #[inline(always)]
            |strip, codes| payload::pack(width, codes, &mut bytes[strip * strip_bytes..][..SPARE_BYTES]),
        );
    }

    #[inline(always)]
    fn encode(&self, marks: [u16; STRIP_BITS], manhattan: &[u8; STRIP_BITS]) -> [u16; STRIP_BITS] {
        #[inline(always)]
        fn each(
            mut marks: [u16; STRIP_BITS],
            manhattan: &[u8; STRIP_BITS],
            code: impl Fn(u16, u16) -> u16,
        ) -> [u16; STRIP_BITS] {
            for (mark, &manhattan) in marks.iter_mut().zip(manhattan) {
                *mark = if *mark == 0 { NO_SOLUTION } else { code(mark.wrapping_sub(1), manhattan.into()) };
            }
            marks
        }
        match (self.coder.nodes.pattern.cost, self.encoding) {
            (Cost::Pattern, Encoding::Bit | Encoding::TwoBit | Encoding::Nibble) => {
                each(marks, manhattan, |half, manhattan| half.wrapping_sub(manhattan / 2))
            }
            (Cost::Pattern, Encoding::Byte | Encoding::Word) => {
                each(marks, manhattan, |half, manhattan| half << 1 | manhattan & 1)
            }
            (Cost::All, Encoding::Bit) => each(marks, manhattan, |level, _| level / 2),
            (Cost::All, _) => each(marks, manhattan, |level, _| level),
        }
    }
}

impl Chunks for Codes<'_> {
    fn length(&self) -> usize {
        self.coder.nodes.shape.orders()
    }

    #[inline(always)]
    fn fill(&self, vectors: impl Vectors, first: u64, chunks: &mut [u16]) {
        let nodes = self.coder.nodes;
        let per_strip = nodes.shape.per_strip;
        let slots = (first as usize..).zip(nodes.sets_of_slots(first as usize));
        for (chunk, (slot, set)) in chunks.chunks_exact_mut(self.length()).zip(slots) {
            self.strips(
                vectors,
                slot,
                set,
                #[inline(always)]
                |strip, codes| match per_strip {
                    // A copy of a constant length needs no call.
                    120 => chunk[strip * 120..][..120].copy_from_slice(&codes[..120]),
                    _ => chunk.copy_from_slice(&codes[..per_strip]),
                },
            );
        }
    }
}

/// The largest code that a nibble would have to hold for some sets, if that is too much for one.
/// No cost is over `deepest`.
pub fn largest_nibble(coder: &Coder<'_>, levels: &Levels, sets: Range<usize>, deepest: u32, kernel: Kernel) -> u32 {
    let nodes = coder.nodes;
    if nodes.pattern.cost == Cost::All {
        return deepest;
    }
    // Only a set whose Manhattan distance can be this small can have so large an excess.
    let Some(nearest) = deepest.checked_sub(2 * Encoding::Nibble.all_ones()) else {
        return 0;
    };
    let mut near = Vec::new();
    for (rank, set) in nodes.ranked_sets(&sets) {
        if nodes.fewest_moves(set) <= nearest {
            near.push((rank, set));
        }
    }
    let codes = &coder.codes(levels, Encoding::Nibble);
    let largest = parallel::map(near.len(), &|number| {
        let (rank, set) = near[number];
        kernel.run(LargestCode { codes, rank, set })
    });
    largest.into_iter().max().unwrap_or(0).into()
}

/// The search for the largest code of one set's entries that have a solution.
struct LargestCode<'a> {
    codes: &'a Codes<'a>,
    rank: usize,
    set: Cells,
}

impl Work for LargestCode<'_> {
    type Output = u16;

    #[inline(always)]
    fn run(self, vectors: impl Vectors) -> u16 {
        // Adding one wraps `NO_SOLUTION` round to 0, so it loses without a branch.
        let mut one_more = [0; STRIP_BITS];
        for slot in self.codes.coder.nodes.slots_of_set(self.rank) {
            self.codes.strips(
                vectors,
                slot,
                self.set,
                #[inline(always)]
                |_, codes| {
                    for (largest, code) in one_more.iter_mut().zip(codes) {
                        *largest = code.wrapping_add(1).max(*largest);
                    }
                },
            );
        }
        one_more.into_iter().max().unwrap_or(0).saturating_sub(1)
    }
}
