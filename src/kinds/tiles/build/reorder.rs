//! Reorders a table's codes from the search's order into its mapping's.
//!
//! With all but the last few tiles fixed, one run of each set fills one *chunk* of the table, small
//! enough to stay in the cache while they are scattered over it. The runs are first packed into
//! [records](super::records), so that those of one chunk lie together.

use std::ops::Range;

use pdbforge_core::format::Encoding;
use pdbforge_core::memory::prefetch;
use pdbforge_core::tiles::{Blank, Cells, Indexer, MAX_CELLS, Mapping, Pattern, Sets, cells_of, mask_of};

use super::bits::listed;
use super::codes::{Coder, Codes, NO_SOLUTION, SPARE_BYTES};
use super::graph::Nodes;
use super::levels::Levels;
use super::orders::{factorial, occupant};
use super::records::{ChunkShape, LONGEST_RECORD, RUN, RUN_TILES, RecordLayout, copy_record, unpack_run};
use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{Kernel, Vectors, Work};
use crate::jobs::payload::Chunks;
use crate::parallel::{self, Grain};

/// How many runs ahead a record is fetched.
const LOOKAHEAD: usize = 32;
const CACHE_LINE: usize = 64;

/// For each number that one of a run's cells may have: what it adds to a place in the chunk, by order.
type Terms = [[u32; RUN]; MAX_CELLS];

/// The packing of one band's records.
struct PackBand<'a> {
    nodes: &'a Nodes,
    codes: &'a Codes<'a>,
    layout: RecordLayout,
    slots: Range<usize>,
    bytes: &'a mut [u8],
}

impl Work for PackBand<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, vectors: impl Vectors) {
        let RecordLayout { encoding, runs, record_bytes, .. } = self.layout;
        let mut records = vec![0; runs * record_bytes + SPARE_BYTES];
        for (within, (slot, set)) in self.slots.clone().zip(self.nodes.sets_of_slots(self.slots.start)).enumerate() {
            self.codes.pack(vectors, slot, set, encoding, &mut records);
            for (run, record) in records.chunks_exact(record_bytes).take(runs).enumerate() {
                copy_record(record, &mut self.bytes[self.layout.offset(within, run)..][..record_bytes]);
            }
        }
    }
}

/// A table's codes in the compact or the sparse mapping, a chunk for each placing of the fixed tiles.
pub struct Reordered<'a> {
    nodes: &'a Nodes,
    layout: RecordLayout,
    /// Spare bytes follow, so that every record can be read as if it were the longest.
    records: Buffer<u8>,
    /// If it has only the chunks with the first tile on one cell: for each set, how many earlier slots
    /// are left out for lack of that cell.
    skipped: Vec<u32>,
    chunk: ChunkShape,
    /// Every choice of the run's cells, as ascending positions among those that the fixed tiles leave.
    choices: Vec<[u8; RUN_TILES]>,
    /// For each of a run's cells in ascending order. They are summed modulo 2^32.
    offsets: Box<[Terms; RUN_TILES]>,
}

/// A cell that the fixed tiles leave.
#[derive(Clone, Copy)]
struct FreeCell {
    cell: u8,
    /// What a tile there adds to the number of the run.
    run_term: usize,
}

/// The run that holds the codes for one choice of cells.
#[derive(Clone, Copy)]
struct Source {
    set: Cells,
    rank: usize,
    /// The earlier slots that have no records.
    skipped: usize,
    run: usize,
}

impl<'a> Reordered<'a> {
    /// All chunks. The levels are freed once their codes are packed.
    pub fn new(
        nodes: &'a Nodes,
        coder: &Coder<'_>,
        levels: Levels,
        encoding: Encoding,
        indexer: &Indexer,
        kernel: Kernel,
    ) -> Result<Self> {
        let layout = RecordLayout::new(&nodes.pattern, encoding);
        let codes = &coder.codes(&levels, encoding);
        let slot_count = nodes.slots_of(&nodes.all_sets()).end;
        let length = layout.offset(slot_count.next_multiple_of(layout.band), 0);
        let mut records = Buffer::zeroed(length + LONGEST_RECORD)?;
        let bands = records[..length].chunks_mut(layout.offset(layout.band, 0));
        parallel::for_each(bands.enumerate(), Grain::Any, |(number, bytes)| {
            let first = number * layout.band;
            let slots = first..slot_count.min(first + layout.band);
            kernel.run(PackBand { nodes, codes, layout, slots, bytes });
        });
        Ok(Self::over(nodes, indexer, layout, records, Vec::new()))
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
        let whole = RecordLayout::new(&nodes.pattern, encoding);
        let layout = RecordLayout { runs: whole.runs / nodes.shape.tiles, band: 1, ..whole };
        let mut skipped = Vec::with_capacity(nodes.all_sets().len());
        let mut left_out = 0;
        for (rank, set) in nodes.ranked_sets(&nodes.all_sets()) {
            skipped.push(left_out as u32);
            if set >> cell & 1 == 0 {
                left_out += nodes.slots_of_set(rank).len();
            }
        }
        let length = layout.offset(nodes.slots_of(&nodes.all_sets()).end - left_out, 0);
        let mut records = Buffer::zeroed(length + LONGEST_RECORD)?;
        fill(&mut records[..length])?;
        Ok(Self::over(nodes, indexer, layout, records, skipped))
    }

    fn over(nodes: &'a Nodes, indexer: &Indexer, layout: RecordLayout, records: Buffer<u8>, skipped: Vec<u32>) -> Self {
        let pattern = &nodes.pattern;
        let chunk = ChunkShape::new(pattern);
        let fixed = pattern.tiles() - chunk.tiles;
        let choices = Sets::new(pattern.grid.cells() - fixed, chunk.tiles);
        let choices = choices.range(0..choices.count()).map(listed).collect();
        let mut offsets = Box::new([[[0; RUN]; MAX_CELLS]; RUN_TILES]);
        for (position, terms) in offsets[..chunk.tiles].iter_mut().enumerate() {
            *terms = offset_terms(pattern, indexer, chunk.tiles, position);
        }
        Self { nodes, layout, records, skipped, chunk, choices, offsets }
    }

    /// With the first tiles on the `fixed` cells: the other cells, and the source of each choice among them.
    #[inline(always)]
    fn sources(&self, fixed: &[u8]) -> (Vec<FreeCell>, Vec<Source>) {
        let nodes = self.nodes;
        let taken = mask_of(fixed);
        // A run's number has a digit for each fixed tile: the count of later tiles below it.
        let run_length = factorial(self.chunk.tiles);
        let weight = |tile| factorial(nodes.shape.tiles - 1 - tile) / run_length % self.layout.runs;
        let weights: Vec<usize> = (0..fixed.len()).map(weight).collect();
        let mut among_fixed = 0;
        for (tile, &cell) in fixed.iter().enumerate() {
            among_fixed += run_term(&fixed[..tile], &weights, cell);
        }
        let free_cell = |cell| FreeCell { cell, run_term: run_term(fixed, &weights, cell) };
        let free: Vec<FreeCell> = cells_of(nodes.pattern.grid.all() & !taken).map(free_cell).collect();

        let mut sources = Vec::with_capacity(self.choices.len());
        for choice in &self.choices {
            let mut set = taken;
            let mut run = among_fixed;
            for &position in &choice[..self.chunk.tiles] {
                let chosen = free[usize::from(position)];
                set |= 1 << chosen.cell;
                run += chosen.run_term;
            }
            let rank = nodes.rank(set);
            let skipped = self.skipped.get(rank).map_or(0, |&skipped| skipped as usize);
            sources.push(Source { set, rank, skipped, run });
        }
        (free, sources)
    }

    /// The place in the chunk of each order of a run whose cells have these digits.
    #[inline(always)]
    fn places(&self, digits: [u8; RUN_TILES]) -> [u32; RUN] {
        // The remainder changes nothing, and removes a bounds check.
        let term = |at: usize| &self.offsets[at][usize::from(digits[at]) % MAX_CELLS];
        let terms = [term(0), term(1), term(2), term(3)];
        let mut places = [0; RUN];
        for (order, place) in places.iter_mut().enumerate() {
            *place = terms[0][order]
                .wrapping_add(terms[1][order])
                .wrapping_add(terms[2][order])
                .wrapping_add(terms[3][order]);
        }
        places
    }
}

/// What a tile on `cell` adds to a run's number: the weight of each earlier tile on a later cell.
#[inline(always)]
fn run_term(earlier: &[u8], weights: &[usize], cell: u8) -> usize {
    let mut term = 0;
    for (&other, weight) in earlier.iter().zip(weights) {
        if cell < other {
            term += weight;
        }
    }
    term
}

/// What the cell at one `position` of a run of the `last` tiles adds to a place in the chunk, by digit and order.
fn offset_terms(pattern: &Pattern, indexer: &Indexer, last: usize, position: usize) -> Terms {
    let fixed = pattern.tiles() - last;
    let blanks = if pattern.blank == Blank::Cell { pattern.base(pattern.tiles()) as usize } else { 1 };
    let mut terms = [[0; RUN]; MAX_CELLS];
    for order in 0..RUN {
        let tile = occupant(last, order, position);
        // A compact digit does not count the cells that earlier tiles have.
        let uncounted = match pattern.mapping {
            Mapping::Compact => (0..position).filter(|&lower| occupant(last, order, lower) < tile).count(),
            Mapping::Sparse => 0,
        };
        let weight = indexer.weight(fixed + tile) as u32;
        for (digit, term) in terms.iter_mut().enumerate() {
            term[order] = (digit.wrapping_sub(uncounted).wrapping_mul(blanks) as u32).wrapping_mul(weight);
        }
    }
    terms
}

#[inline(always)]
fn scatter(codes: &[u16; RUN], places: &[u32], chunk: &mut [u16]) {
    for (&place, &code) in places.iter().zip(codes) {
        chunk[place as usize] = code;
    }
}

impl Chunks for Reordered<'_> {
    fn length(&self) -> usize {
        self.chunk.entries as usize
    }

    #[inline(always)]
    fn fill(&self, _: impl Vectors, first: u64, chunks: &mut [u16]) {
        for (number, chunk) in (first..).zip(chunks.chunks_exact_mut(self.length())) {
            self.fill_chunk(number, chunk);
        }
    }
}

impl Reordered<'_> {
    /// Starts to load the records of a source: one for each of its set's slots.
    #[inline(always)]
    fn prefetch(&self, source: &Source) {
        let slots = self.nodes.slots_of_set(source.rank);
        let first = self.layout.offset(slots.start - source.skipped, source.run);
        let last = self.layout.offset(slots.end - 1 - source.skipped, source.run);
        prefetch(&self.records, first);
        prefetch(&self.records, last + self.layout.record_bytes - 1);
        if slots.len() > 2 {
            prefetch(&self.records, first + CACHE_LINE);
            prefetch(&self.records, first + 2 * CACHE_LINE);
        }
    }

    #[inline(always)]
    fn fill_chunk(&self, number: u64, chunk: &mut [u16]) {
        let nodes = self.nodes;
        let pattern = &nodes.pattern;
        let is_sparse = pattern.mapping == Mapping::Sparse;
        let run_length = factorial(self.chunk.tiles);
        let fixed_tiles = nodes.shape.tiles - self.chunk.tiles;
        if is_sparse {
            chunk.fill(NO_SOLUTION);
        }
        let Some(fixed) = pattern.placing(fixed_tiles, number) else { return };
        let (free, sources) = self.sources(&fixed[..fixed_tiles]);
        for source in sources.iter().take(LOOKAHEAD) {
            self.prefetch(source);
        }
        for (turn, (choice, &Source { set, rank, skipped, run })) in self.choices.iter().zip(&sources).enumerate() {
            if let Some(ahead) = sources.get(turn + LOOKAHEAD) {
                self.prefetch(ahead);
            }
            let digits = if is_sparse { choice.map(|position| free[usize::from(position)].cell) } else { *choice };
            let places = self.places(digits);
            // A compressed blank has one entry, as if it were always on cell 0.
            let blanks = if pattern.blank == Blank::Cell { pattern.grid.all() & !set } else { 1 };
            for (earlier, blank) in cells_of(blanks).enumerate() {
                let offset = self.layout.offset(nodes.slot(rank, set, blank) - skipped, run);
                let codes = unpack_run(self.layout.encoding, &self.records[offset..]);
                let blank_digit = if is_sparse { blank.into() } else { earlier };
                // The loop is unrolled whole when its length is a constant.
                if run_length == RUN {
                    scatter(&codes, &places, &mut chunk[blank_digit..]);
                } else {
                    scatter(&codes, &places[..run_length], &mut chunk[blank_digit..]);
                }
            }
        }
    }
}
