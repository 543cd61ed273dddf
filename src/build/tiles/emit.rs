//! Turns the search's marks into a table's codes, in the order of its entries.
//!
//! The orders that differ only in the last few tiles are a *run* of neighbouring bits. With the
//! other tiles' cells fixed, the runs of all sets fill one *chunk* of the table, small enough to
//! stay in the cache while they are scattered over it.

use pdbforge_loader::internal::tiles::{Blank, Cells, Cost, Indexer, MAX_CELLS, MAX_TILES, Mapping, Pattern, Sets, cells_of, mask_of};
use pdbforge_loader::internal::{Encoding, Header, TableKind};
use rayon::prelude::*;

use super::graph::Nodes;
use super::levels::{Levels, RUN, Reader};
use super::orders::{self, Order, factorial};
use crate::build::payload::{self, Chunks};
use crate::build::{Output, Workshop};
use crate::error::{Result, refuse};

const RUN_TILES: usize = 4;
const LARGEST_CHUNK: u64 = 1 << 21;
/// How many runs ahead the marks are fetched.
const LOOKAHEAD: usize = 8;
const NO_SOLUTION: u16 = u16::MAX;

/// Writes the table. Given the largest code that each encoding would hold, `settle` returns the
/// table's encoding and the narrowest.
pub fn write(
    nodes: &Nodes,
    levels: &Levels,
    settle: impl FnOnce(&dyn Fn(Encoding) -> u32) -> Result<(Encoding, Encoding)>,
    workshop: &Workshop<'_>,
    output: &mut Output<'_>,
) -> Result<()> {
    let (pattern, largest) = (&nodes.pattern, levels.histogram.len() as u32 - 1);
    let Some(indexer) = Indexer::new(pattern, || nodes.regions.clone()) else {
        refuse!("the table is too large: it has over 2^56 entries");
    };
    let nibble = if pattern.cost == Cost::Pattern { largest_excess(nodes, levels) } else { largest };
    let (encoding, narrowest) = settle(&|encoding| if encoding == Encoding::Nibble { nibble } else { largest })?;
    let header = Header {
        kind: TableKind::Tiles,
        description: pattern.to_bytes(),
        encoding,
        narrowest,
        entries: indexer.entries(),
        payload_bytes: encoding.bytes(indexer.entries()),
        histogram: levels.histogram.clone(),
    };
    match pattern.blank {
        Blank::Region => payload::write(&header, &BySlot::new(nodes, levels, encoding), workshop, output),
        _ => payload::write(&header, &ByMapping::new(nodes, levels, encoding, &indexer), workshop, output),
    }
}

/// Half the largest excess over Manhattan distance, if that is too much for a nibble.
fn largest_excess(nodes: &Nodes, levels: &Levels) -> u32 {
    let (grid, homes) = (nodes.pattern.grid, nodes.pattern.homes);
    let Some(nearest) = (levels.histogram.len() as u32 - 1).checked_sub(2 * Encoding::Nibble.all_ones()) else {
        return 0;
    };
    // Each line between two rows or two columns must be crossed by the tiles that one side has too many.
    let select = |keep: &dyn Fn(u8) -> bool| cells_of(grid.all()).filter(|&cell| keep(cell)).fold(0, |set, cell| set | 1 << cell);
    let rows = (1..grid.height()).map(|row| select(&|cell| cell / grid.width() < row));
    let sides: Vec<Cells> = rows.chain((1..grid.width()).map(|column| select(&|cell| cell % grid.width() < column))).collect();
    let crossings = |set: Cells| sides.iter().map(|side| (set & side).count_ones().abs_diff((homes & side).count_ones())).sum::<u32>();

    let by_slot = BySlot::new(nodes, levels, Encoding::Nibble);
    let near: Vec<_> = nodes.sets.range(0..nodes.sets.count()).enumerate().filter(|&(_, set)| crossings(set) <= nearest).collect();
    let largest = near.into_par_iter().map(|(rank, set)| {
        let mut largest = 0;
        for slot in nodes.slots_of(&(rank..rank + 1)) {
            by_slot.runs(slot, set, |_, codes| largest = codes.iter().fold(largest, |largest, code| code.wrapping_add(1).max(largest)));
        }
        largest.saturating_sub(1)
    });
    largest.max().unwrap_or(0).into()
}

/// Reads the codes of one run.
struct Runs<'a> {
    marks: Reader<'a>,
    /// How many tiles come before the run's, and how many orders a run has.
    fixed: usize,
    length: usize,
    distances: Vec<[u8; MAX_CELLS]>,
    /// For each of the run's cells in ascending order, and each cell that it may be: what it adds
    /// to the Manhattan distance of each order.
    manhattan: Vec<[[u16; RUN]; MAX_CELLS]>,
    cost: Cost,
    encoding: Encoding,
}

impl<'a> Runs<'a> {
    fn new(pattern: &Pattern, levels: &'a Levels, encoding: Encoding, tiles: usize) -> Self {
        let (fixed, length) = (pattern.tiles() - tiles, factorial(tiles));
        let distances: Vec<_> = cells_of(pattern.homes).map(|home| pattern.grid.distances(home)).collect();
        let manhattan = |slot| {
            let occupants = occupants(tiles, slot);
            std::array::from_fn(|cell| occupants.map(|tile| distances[fixed + tile][cell].into()))
        };
        let manhattan = (0..tiles).map(manhattan).collect();
        Self { marks: levels.reader(), fixed, length, manhattan, distances, cost: pattern.cost, encoding }
    }

    /// The Manhattan distance of the fixed tiles on these cells.
    #[inline(always)]
    fn fixed_distance(&self, cells: impl Iterator<Item = u8>) -> u16 {
        self.distances[..self.fixed].iter().zip(cells).map(|(distances, cell)| u16::from(distances[usize::from(cell) % MAX_CELLS])).sum()
    }

    /// The Manhattan distance of each order of the run's tiles over these ascending cells.
    #[inline(always)]
    fn distances(&self, fixed_distance: u16, cells: impl Iterator<Item = u8>) -> [u16; RUN] {
        let mut sums = [fixed_distance; RUN];
        for (terms, cell) in self.manhattan.iter().zip(cells) {
            for (sum, term) in sums.iter_mut().zip(&terms[usize::from(cell) % MAX_CELLS]) {
                *sum = sum.wrapping_add(*term);
            }
        }
        sums
    }

    #[inline(always)]
    fn codes(&self, position: usize, manhattan: &[u16; RUN]) -> [u16; RUN] {
        #[inline(always)]
        fn each(mut marks: [u16; RUN], manhattan: &[u16; RUN], code: impl Fn(u16, u16) -> u16) -> [u16; RUN] {
            for (mark, &manhattan) in marks.iter_mut().zip(manhattan) {
                *mark = if *mark == 0 { NO_SOLUTION } else { code(mark.wrapping_sub(1), manhattan) };
            }
            marks
        }
        let marks = self.marks.marks(position);
        match (self.cost, self.encoding) {
            (Cost::Pattern, Encoding::Bit | Encoding::Nibble) => each(marks, manhattan, |half, manhattan| half.wrapping_sub(manhattan / 2)),
            (Cost::Pattern, _) => each(marks, manhattan, |half, manhattan| half << 1 | manhattan & 1),
            (Cost::All, Encoding::Bit) => each(marks, manhattan, |level, _| level / 2),
            (Cost::All, _) => each(marks, manhattan, |level, _| level),
        }
    }
}

/// Which of a run's `tiles` tiles is in `slot`, in each of their orders.
fn occupants(tiles: usize, slot: usize) -> [usize; RUN] {
    std::array::from_fn(|order| orders::unrank(tiles, order).iter().position(|&own| usize::from(own) == slot).unwrap_or(0))
}

/// Entries in the search's own order, a chunk for each slot. A `region` table is laid out so.
struct BySlot<'a> {
    nodes: &'a Nodes,
    runs: Runs<'a>,
    /// The first order of each run.
    firsts: Vec<Order>,
}

impl<'a> BySlot<'a> {
    fn new(nodes: &'a Nodes, levels: &'a Levels, encoding: Encoding) -> Self {
        let (shape, runs) = (nodes.shape, Runs::new(&nodes.pattern, levels, encoding, nodes.shape.tiles.min(RUN_TILES)));
        let firsts = (0..shape.orders()).into_par_iter().step_by(runs.length).map(|order| orders::unrank(shape.tiles, order));
        Self { nodes, firsts: firsts.collect(), runs }
    }

    /// Gives `take` the first order's number and the codes of each run of a slot.
    #[inline(always)]
    fn runs(&self, slot: usize, set: Cells, mut take: impl FnMut(usize, &[u16])) {
        let (runs, mut cells) = (&self.runs, [0; MAX_TILES + 1]);
        cells.iter_mut().zip(cells_of(set)).for_each(|(place, cell)| *place = cell);
        for (order, first) in (0..).step_by(runs.length).zip(&self.firsts) {
            let on = |slot: &u8| cells[usize::from(slot % 16)];
            let manhattan = runs.distances(runs.fixed_distance(first.iter().map(on)), first[runs.fixed..].iter().map(on));
            take(order, &runs.codes(runs.marks.position(slot, self.nodes.shape.bit(order)), &manhattan)[..runs.length]);
        }
    }
}

impl Chunks for BySlot<'_> {
    fn length(&self) -> usize {
        self.nodes.shape.orders()
    }

    #[inline(always)]
    fn fill(&self, slot: u64, chunk: &mut [u16]) {
        let set = self.nodes.set_of_slot(slot as usize);
        self.runs(slot as usize, set, #[inline(always)] |order, codes| chunk[order..][..codes.len()].copy_from_slice(codes));
    }
}

/// How many of the last tiles a chunk of a mapped table runs over, and how many entries that makes.
pub fn chunk_shape(pattern: &Pattern) -> (usize, u64) {
    let (tiles, blank) = (pattern.tiles(), usize::from(pattern.blank == Blank::Cell));
    let shape = |last: usize| (last, (tiles - last..tiles + blank).map(|tile| pattern.base(tile)).product());
    (2..=tiles.min(RUN_TILES)).rev().map(shape).find(|&(_, entries)| entries <= LARGEST_CHUNK).unwrap_or(shape(1))
}

/// Entries in the compact or the sparse mapping, a chunk for each placing of the fixed tiles.
struct ByMapping<'a> {
    nodes: &'a Nodes,
    runs: Runs<'a>,
    length: usize,
    /// Every choice of the run's cells, as ascending positions among those that the fixed tiles leave.
    choices: Vec<[u8; RUN_TILES]>,
    /// For each of the run's cells in ascending order, and each digit that it may have: what it
    /// adds to each order's place in the chunk, modulo 2^32.
    offsets: Vec<[[u32; RUN]; MAX_CELLS]>,
}

impl<'a> ByMapping<'a> {
    fn new(nodes: &'a Nodes, levels: &'a Levels, encoding: Encoding, indexer: &Indexer) -> Self {
        let (pattern, (last, length)) = (&nodes.pattern, chunk_shape(&nodes.pattern));
        let (runs, cells) = (Runs::new(pattern, levels, encoding, last), pattern.grid.cells());
        let choices = Sets::new(cells - runs.fixed, last);
        let positions = |choice| {
            let mut positions = cells_of(choice);
            std::array::from_fn(|_| positions.next().unwrap_or(0))
        };
        let blanks = if pattern.blank == Blank::Cell { pattern.base(pattern.tiles()) as usize } else { 1 };
        let offsets = |slot: usize| {
            let (tiles, lower) = (occupants(last, slot), (0..slot).map(|lower| occupants(last, lower)).collect::<Vec<_>>());
            let offset = |digit: usize, order: usize| {
                let earlier = lower.iter().filter(|other| pattern.mapping == Mapping::Compact && other[order] < tiles[order]).count();
                (digit.wrapping_sub(earlier).wrapping_mul(blanks) as u32).wrapping_mul(indexer.weight(runs.fixed + tiles[order]) as u32)
            };
            std::array::from_fn(|digit| std::array::from_fn(|order| offset(digit, order)))
        };
        let (choices, offsets) = (choices.range(0..choices.count()).map(positions).collect(), (0..last).map(offsets).collect());
        Self { nodes, runs, length: length as usize, choices, offsets }
    }
}

impl Chunks for ByMapping<'_> {
    fn length(&self) -> usize {
        self.length
    }

    #[inline(always)]
    fn fill(&self, number: u64, chunk: &mut [u16]) {
        let (nodes, runs, pattern, last) = (self.nodes, &self.runs, &self.nodes.pattern, self.offsets.len());
        let sparse = pattern.mapping == Mapping::Sparse;
        if sparse {
            chunk.fill(NO_SOLUTION);
        }
        let Some(fixed) = pattern.placing(runs.fixed, number) else { return };
        let (fixed, taken) = (&fixed[..runs.fixed], mask_of(&fixed[..runs.fixed]));
        // A run's first order has a digit for each fixed tile: the count of later tiles below it.
        let weights: Vec<usize> = (0..fixed.len()).map(|tile| factorial(nodes.shape.tiles - 1 - tile)).collect();
        let passed = |tiles: usize, cell: u8| -> usize { (0..tiles).filter(|&tile| cell < fixed[tile]).map(|tile| weights[tile]).sum() };
        let among_fixed: usize = fixed.iter().enumerate().map(|(tile, &cell)| passed(tile, cell)).sum();
        let free: Vec<(u8, usize)> = cells_of(pattern.grid.all() & !taken).map(|cell| (cell, passed(fixed.len(), cell))).collect();

        let mut places = Vec::with_capacity(self.choices.len());
        for choice in &self.choices {
            let chosen = choice[..last].iter().map(|&position| free[usize::from(position)]);
            let (set, order) = chosen.fold((taken, among_fixed), |(set, order), (cell, passed)| (set | 1 << cell, order + passed));
            places.push((set, nodes.rank(set), nodes.shape.bit(order)));
        }
        let fixed_distance = runs.fixed_distance(fixed.iter().copied());
        for (number, (choice, &(set, rank, bit))) in self.choices.iter().zip(&places).enumerate() {
            if let Some(&(_, rank, bit)) = places.get(number + LOOKAHEAD) {
                runs.marks.prefetch(runs.marks.position(nodes.slots_of(&(rank..rank)).start, bit));
            }
            let cells = choice.map(|position| free[usize::from(position)].0);
            let (manhattan, mut offsets) = (runs.distances(fixed_distance, cells.into_iter()), [0_u32; RUN]);
            for (terms, digit) in self.offsets.iter().zip(if sparse { cells } else { *choice }) {
                for (offset, term) in offsets.iter_mut().zip(&terms[usize::from(digit) % MAX_CELLS]) {
                    *offset = offset.wrapping_add(*term);
                }
            }
            let blanks = if pattern.blank == Blank::Cell { pattern.grid.all() & !set } else { 1 };
            for (earlier, blank) in cells_of(blanks).enumerate() {
                let codes = runs.codes(runs.marks.position(nodes.slot(rank, set, blank), bit), &manhattan);
                let chunk = &mut chunk[if sparse { blank.into() } else { earlier }..];
                for (&offset, code) in offsets[..runs.length].iter().zip(codes) {
                    chunk[offset as usize] = code;
                }
            }
        }
    }
}
