//! Reorders a table's codes from the search's order into its mapping's.
//!
//! With all but the last few tiles fixed, one run of each set fills one *chunk* of the table, small
//! enough to stay in the cache while they are scattered over it. The runs are first *shelved* so
//! that those of one chunk lie together.

use pdbforge_core::format::Encoding;
use pdbforge_core::memory::prefetch;
use pdbforge_core::tiles::{Blank, Indexer, MAX_CELLS, Mapping, Pattern, Sets, cells_of, mask_of};
use rayon::prelude::*;

use super::codes::{Codes, NO_SOLUTION, RUN_TILES, Terms, occupants, terms};
use super::graph::Nodes;
use super::levels::{Levels, RUN};
use super::orders::factorial;
use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{Kernel, Vectors, Work};
use crate::jobs::payload::{self, Chunks};

const LARGEST_CHUNK: u64 = 1 << 21;
/// The slots whose runs are interleaved on one shelf.
const SHELF: usize = 32;
/// How many runs ahead a record is fetched.
const LOOKAHEAD: usize = 16;

/// How many of the last tiles a chunk runs over, and how many entries that makes.
pub fn chunk_shape(pattern: &Pattern) -> (usize, u64) {
    let (tiles, blank) = (pattern.tiles(), usize::from(pattern.blank == Blank::Cell));
    let shape = |last: usize| (last, (tiles - last..tiles + blank).map(|tile| pattern.base(tile)).product());
    (2..=tiles.min(RUN_TILES)).rev().map(shape).find(|&(_, entries)| entries <= LARGEST_CHUNK).unwrap_or(shape(1))
}

/// Where each run's record of packed codes lies: by shelf, then by run, then by slot.
#[derive(Clone, Copy)]
struct Shelving {
    encoding: Encoding,
    /// The runs of a slot, and the bytes of a run.
    runs: usize,
    record: usize,
    /// The slots on a shelf.
    shelf: usize,
}

impl Shelving {
    fn new(pattern: &Pattern, encoding: Encoding) -> Self {
        let (run, encoding) = (factorial(chunk_shape(pattern).0), encoding.max(Encoding::Nibble));
        let runs = factorial(pattern.tiles()) / run;
        // Few slots share no shelf, or its empty places could outweigh them.
        Self {
            encoding,
            runs,
            record: encoding.bytes(run as u64) as usize,
            shelf: if runs < 1 << 14 { SHELF } else { 1 },
        }
    }

    #[inline(always)]
    fn offset(self, slot: usize, run: usize) -> usize {
        let within = slot & (self.shelf - 1);
        ((slot - within) * self.runs + run * self.shelf + within) * self.record
    }
}

/// The memory that the shelved runs of so many slots take.
pub fn memory(pattern: &Pattern, encoding: Encoding, slots: u128) -> u128 {
    let shelving = Shelving::new(pattern, encoding);
    slots * (shelving.runs * shelving.record) as u128
}

/// The filling of one shelf.
struct Shelve<'a> {
    nodes: &'a Nodes,
    codes: &'a Codes<'a>,
    shelving: Shelving,
    slots: std::ops::Range<usize>,
    bytes: &'a mut [u8],
}

impl Work for Shelve<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, _: impl Vectors) {
        let Shelving { encoding, record, .. } = self.shelving;
        for (within, (slot, set)) in self.slots.clone().zip(self.nodes.sets_of_slots(self.slots.start)).enumerate() {
            self.codes.runs(
                slot,
                set,
                #[inline(always)]
                |run, codes| pack_run(encoding, codes, &mut self.bytes[self.shelving.offset(within, run)..][..record]),
            );
        }
    }
}

/// Fills a record with as many of a run's codes as it holds.
#[inline(always)]
pub fn pack_run(encoding: Encoding, codes: &[u16; RUN], record: &mut [u8]) {
    let mut packed = [0; 2 * RUN];
    payload::pack(encoding, codes, &mut packed);
    match record.len() {
        3 => record.copy_from_slice(&packed[..3]),
        12 => record.copy_from_slice(&packed[..12]),
        length => record.copy_from_slice(&packed[..length]),
    }
}

/// A table's codes in the compact or the sparse mapping, a chunk for each placing of the fixed tiles.
pub struct Reordered<'a> {
    nodes: &'a Nodes,
    shelving: Shelving,
    records: Buffer<u8>,
    /// If it has only the chunks with the first tile on one cell: for each set, how many earlier slots
    /// are left out for lack of that cell.
    skipped: Vec<u32>,
    last: usize,
    length: usize,
    /// Every choice of the run's cells, as ascending positions among those that the fixed tiles leave.
    choices: Vec<[u8; RUN_TILES]>,
    /// Of an order's place in the chunk, by digit, modulo 2^32.
    offsets: Box<Terms<u32>>,
}

impl<'a> Reordered<'a> {
    pub fn new(
        nodes: &'a Nodes,
        levels: Levels,
        encoding: Encoding,
        indexer: &Indexer,
        kernel: Kernel,
    ) -> Result<Self> {
        let (pattern, (last, _)) = (&nodes.pattern, chunk_shape(&nodes.pattern));
        let (shelving, codes) = (Shelving::new(pattern, encoding), &Codes::new(nodes, &levels, encoding, last));
        let (slots, shelf) = (nodes.slots_of(&nodes.all_sets()).end, shelving.shelf);
        let bytes = shelving.offset(slots.next_multiple_of(shelf), 0);
        // The spare bytes let every record be read as if it were the longest.
        let mut records = Buffer::zeroed(bytes + 2 * RUN)?;
        records[..bytes].par_chunks_mut(shelving.offset(shelf, 0)).enumerate().for_each(|(number, bytes)| {
            kernel.run(Shelve {
                nodes,
                codes,
                shelving,
                slots: number * shelf..slots.min((number + 1) * shelf),
                bytes,
            });
        });

        Ok(Self::over(nodes, indexer, shelving, records, Vec::new()))
    }

    /// Only the chunks with the first tile on `cell`. `fill` gives their records: for each slot whose
    /// set has that cell, those of the runs with that tile there.
    pub fn with_first_on(
        cell: u8,
        nodes: &'a Nodes,
        encoding: Encoding,
        indexer: &Indexer,
        fill: impl FnOnce(&mut [u8]) -> Result<()>,
    ) -> Result<Self> {
        let whole = Shelving::new(&nodes.pattern, encoding);
        let (shelving, mut skipped) = (Shelving { runs: whole.runs / nodes.shape.tiles, shelf: 1, ..whole }, vec![0]);
        for (rank, set) in nodes.sets.range(0..nodes.sets.count()).enumerate() {
            skipped.push(
                skipped[rank] + if set >> cell & 1 == 0 { nodes.slots_of(&(rank..rank + 1)).len() as u32 } else { 0 },
            );
        }
        let bytes = shelving.offset(nodes.slots_of(&nodes.all_sets()).end - skipped[skipped.len() - 1] as usize, 0);
        let mut records = Buffer::zeroed(bytes + 2 * RUN)?;
        fill(&mut records[..bytes])?;
        Ok(Self::over(nodes, indexer, shelving, records, skipped))
    }

    fn over(nodes: &'a Nodes, indexer: &Indexer, shelving: Shelving, records: Buffer<u8>, skipped: Vec<u32>) -> Self {
        let (pattern, (last, length)) = (&nodes.pattern, chunk_shape(&nodes.pattern));
        let fixed = pattern.tiles() - last;
        let choices = Sets::new(pattern.grid.cells() - fixed, last);
        let positions = |choice| {
            let mut positions = cells_of(choice);
            std::array::from_fn(|_| positions.next().unwrap_or(0))
        };
        let blanks = if pattern.blank == Blank::Cell { pattern.base(pattern.tiles()) as usize } else { 1 };
        let offsets = |slot: usize| {
            let (tiles, lower) =
                (occupants(last, slot), (0..slot).map(|lower| occupants(last, lower)).collect::<Vec<_>>());
            let offset = |digit: usize, order: usize| {
                let earlier = lower
                    .iter()
                    .filter(|other| pattern.mapping == Mapping::Compact && other[order] < tiles[order])
                    .count();
                (digit.wrapping_sub(earlier).wrapping_mul(blanks) as u32)
                    .wrapping_mul(indexer.weight(fixed + tiles[order]) as u32)
            };
            std::array::from_fn(|digit| std::array::from_fn(|order| offset(digit, order)))
        };
        let (choices, offsets) = (choices.range(0..choices.count()).map(positions).collect(), terms(last, offsets));
        Self { nodes, shelving, records, skipped, last, length: length as usize, choices, offsets }
    }

    #[inline(always)]
    fn codes(&self, offset: usize) -> [u16; RUN] {
        let (bytes, mut codes) = (&self.records[offset..][..2 * RUN], [0; RUN]);
        match self.shelving.encoding {
            Encoding::Word => {
                codes.iter_mut().zip(bytes.as_chunks().0).for_each(|(code, &word)| *code = u16::from_le_bytes(word))
            }
            Encoding::Byte => codes.iter_mut().zip(bytes).for_each(|(code, &byte)| *code = byte.into()),
            // A code's higher bits do not count.
            _ => codes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(bytes)
                .for_each(|(pair, &byte)| *pair = [byte, byte >> 4].map(u16::from)),
        }
        codes
    }
}

impl Chunks for Reordered<'_> {
    fn length(&self) -> usize {
        self.length
    }

    #[inline(always)]
    fn fill(&self, number: u64, chunk: &mut [u16]) {
        let (nodes, pattern, last) = (self.nodes, &self.nodes.pattern, self.last);
        let (sparse, length, count) = (pattern.mapping == Mapping::Sparse, factorial(last), nodes.shape.tiles - last);
        if sparse {
            chunk.fill(NO_SOLUTION);
        }
        let Some(fixed) = pattern.placing(count, number) else { return };
        let (fixed, taken) = (&fixed[..count], mask_of(&fixed[..count]));
        // A run's number has a digit for each fixed tile: the count of later tiles below it.
        let weight = |tile| factorial(nodes.shape.tiles - 1 - tile) / length % self.shelving.runs;
        let weights: Vec<usize> = (0..count).map(weight).collect();
        let passed = |tiles: usize, cell: u8| -> usize {
            (0..tiles).filter(|&tile| cell < fixed[tile]).map(|tile| weights[tile]).sum()
        };
        let among_fixed: usize = fixed.iter().enumerate().map(|(tile, &cell)| passed(tile, cell)).sum();
        let free: Vec<(u8, usize)> =
            cells_of(pattern.grid.all() & !taken).map(|cell| (cell, passed(count, cell))).collect();

        let mut places = Vec::with_capacity(self.choices.len());
        for choice in &self.choices {
            let chosen = choice[..last].iter().map(|&position| free[usize::from(position)]);
            let (set, run) =
                chosen.fold((taken, among_fixed), |(set, run), (cell, passed)| (set | 1 << cell, run + passed));
            let rank = nodes.rank(set);
            places.push((set, rank, self.skipped.get(rank).map_or(0, |&skipped| skipped as usize), run));
        }
        for (number, (choice, &(set, rank, skipped, run))) in self.choices.iter().zip(&places).enumerate() {
            if let Some(&(_, rank, skipped, run)) = places.get(number + LOOKAHEAD) {
                prefetch(&self.records, self.shelving.offset(nodes.slots_of(&(rank..rank)).start - skipped, run));
            }
            let digits = if sparse { choice.map(|position| free[usize::from(position)].0) } else { *choice };
            let term = |at: usize| &self.offsets[at][usize::from(digits[at]) % MAX_CELLS];
            let (terms, mut offsets) = ([term(0), term(1), term(2), term(3)], [0; RUN]);
            for (order, offset) in offsets.iter_mut().enumerate() {
                *offset = terms[0][order]
                    .wrapping_add(terms[1][order])
                    .wrapping_add(terms[2][order])
                    .wrapping_add(terms[3][order]);
            }
            let blanks = if pattern.blank == Blank::Cell { pattern.grid.all() & !set } else { 1 };
            for (earlier, blank) in cells_of(blanks).enumerate() {
                let codes = self.codes(self.shelving.offset(nodes.slot(rank, set, blank) - skipped, run));
                let chunk = &mut chunk[if sparse { blank.into() } else { earlier }..];
                let mut scatter = |length: usize| {
                    offsets[..length].iter().zip(codes).for_each(|(&offset, code)| chunk[offset as usize] = code)
                };
                if length == RUN { scatter(RUN) } else { scatter(length) }
            }
        }
    }
}
