//! Turns the search's marks into codes, in the search's own order.
//!
//! The orders that differ only in the last few tiles are a *run* of neighbouring bits, and are
//! read together.

use std::ops::Range;

use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Cells, Cost, Grid, MAX_CELLS, MAX_TILES, cells_of};
use rayon::prelude::*;

use super::bits::{cells_where, listed};
use super::graph::Nodes;
use super::levels::{Levels, RUN, Reader};
use super::orders::{self, Order, factorial};
use crate::jobs::payload::Chunks;

/// The most tiles that a run goes over.
pub const RUN_TILES: usize = 4;
/// The code of an entry that was never reached: all ones, in every encoding.
pub const NO_SOLUTION: u16 = u16::MAX;

/// A table's codes, a chunk for each slot. A `region` table is laid out so.
pub struct Codes<'a> {
    nodes: &'a Nodes,
    marks: Reader<'a>,
    encoding: Encoding,
    /// How many tiles come before a run's.
    fixed: usize,
    /// How many orders a run has.
    run: usize,
    /// The first order of each run.
    firsts: Vec<Order>,
    /// From each tile's home to each cell.
    distances: Vec<[u8; MAX_CELLS]>,
    /// Of the Manhattan distance, by cell.
    manhattan: Box<Terms<u16>>,
}

impl<'a> Codes<'a> {
    /// Reads runs over the orders of the `last` tiles.
    pub fn new(nodes: &'a Nodes, levels: &'a Levels, encoding: Encoding, last: usize) -> Self {
        let pattern = &nodes.pattern;
        let shape = nodes.shape;
        let fixed = shape.tiles - last;
        let run = factorial(last);
        let firsts =
            (0..shape.orders()).into_par_iter().step_by(run).map(|order| orders::unrank(shape.tiles, order)).collect();
        let distances: Vec<_> = cells_of(pattern.homes).map(|home| pattern.grid.distances(home)).collect();
        let manhattan = |slot| {
            let occupants = occupants(last, slot);
            std::array::from_fn(|cell| occupants.map(|tile| distances[fixed + tile][cell].into()))
        };
        let manhattan = terms(last, manhattan);
        Self { nodes, marks: levels.reader(), encoding, fixed, run, firsts, distances, manhattan }
    }

    /// Gives `take` the number and the codes of each run of a slot. Codes past a run's end mean nothing.
    #[inline(always)]
    pub fn runs(&self, slot: usize, set: Cells, mut take: impl FnMut(usize, &[u16; RUN])) {
        let cells: [u8; MAX_TILES + 1] = listed(set);
        // The remainders change nothing, and show the compiler that no bounds check is needed.
        let cell_of = |position: &u8| usize::from(cells[usize::from(*position) % cells.len()]) % MAX_CELLS;
        for (number, first) in self.firsts.iter().enumerate() {
            let mut fixed = 0;
            for (distances, position) in self.distances[..self.fixed].iter().zip(first) {
                fixed += u16::from(distances[cell_of(position)]);
            }
            let positions = &first[self.fixed..];
            let term = |at: usize| &self.manhattan[at][positions.get(at).map_or(0, cell_of)];
            let terms = [term(0), term(1), term(2), term(3)];
            let mut manhattan = [0; RUN];
            for (order, sum) in manhattan.iter_mut().enumerate() {
                *sum = fixed + terms[0][order] + terms[1][order] + terms[2][order] + terms[3][order];
            }
            let marks = self.marks.marks(slot, self.nodes.shape.bit(number * self.run));
            take(number, &self.encode(marks, &manhattan));
        }
    }

    #[inline(always)]
    fn encode(&self, marks: [u16; RUN], manhattan: &[u16; RUN]) -> [u16; RUN] {
        #[inline(always)]
        fn each(mut marks: [u16; RUN], manhattan: &[u16; RUN], code: impl Fn(u16, u16) -> u16) -> [u16; RUN] {
            for (mark, &manhattan) in marks.iter_mut().zip(manhattan) {
                *mark = if *mark == 0 { NO_SOLUTION } else { code(mark.wrapping_sub(1), manhattan) };
            }
            marks
        }
        match (self.nodes.pattern.cost, self.encoding) {
            (Cost::Pattern, Encoding::Bit | Encoding::Nibble) => {
                each(marks, manhattan, |half, manhattan| half.wrapping_sub(manhattan / 2))
            }
            (Cost::Pattern, Encoding::Byte | Encoding::Word) => {
                each(marks, manhattan, |half, manhattan| half << 1 | manhattan & 1)
            }
            (Cost::All, Encoding::Bit) => each(marks, manhattan, |level, _| level / 2),
            (Cost::All, Encoding::Nibble | Encoding::Byte | Encoding::Word) => each(marks, manhattan, |level, _| level),
        }
    }
}

impl Chunks for Codes<'_> {
    fn length(&self) -> usize {
        self.nodes.shape.orders()
    }

    #[inline(always)]
    fn fill(&self, slot: u64, chunk: &mut [u16]) {
        let slot = slot as usize;
        let run = self.run;
        let set = self.nodes.sets_of_slots(slot).next().expect("the slot is the table's");
        self.runs(
            slot,
            set,
            #[inline(always)]
            |number, codes| match run {
                // A copy of a constant length needs no call.
                RUN => chunk[number * RUN..][..RUN].copy_from_slice(codes),
                _ => chunk[number * run..][..run].copy_from_slice(&codes[..run]),
            },
        );
    }
}

/// For each of a run's cells in ascending order, and each number that it may have: what it adds to
/// some sum for each of the run's orders.
pub type Terms<T> = [[[T; RUN]; MAX_CELLS]; RUN_TILES];

/// The terms of a run of `tiles` tiles. Any further cells add nothing.
pub fn terms<T: Copy + Default>(tiles: usize, of_slot: impl Fn(usize) -> [[T; RUN]; MAX_CELLS]) -> Box<Terms<T>> {
    Box::new(std::array::from_fn(|slot| if slot < tiles { of_slot(slot) } else { [[T::default(); RUN]; MAX_CELLS] }))
}

/// Which of a run's `tiles` tiles is in `slot`, in each of their orders.
pub fn occupants(tiles: usize, slot: usize) -> [usize; RUN] {
    std::array::from_fn(|order| {
        orders::unrank(tiles, order).iter().position(|&own| usize::from(own) == slot).unwrap_or(0)
    })
}

/// The largest code that a nibble would have to hold for some sets, if that is too much for one.
/// No cost is over `deepest`.
pub fn largest_nibble(nodes: &Nodes, levels: &Levels, sets: Range<usize>, deepest: u32) -> u32 {
    if nodes.pattern.cost == Cost::All {
        return deepest;
    }
    // Only a set whose Manhattan distance can be this small can have so large an excess.
    let Some(nearest) = deepest.checked_sub(2 * Encoding::Nibble.all_ones()) else {
        return 0;
    };
    let sides = sides_of_lines(nodes.pattern.grid);
    let mut near = Vec::new();
    for (rank, set) in nodes.ranked_sets(&sets) {
        if fewest_crossings(&sides, set, nodes.pattern.homes) <= nearest {
            near.push((rank, set));
        }
    }
    let codes = Codes::new(nodes, levels, Encoding::Nibble, nodes.shape.tiles.min(RUN_TILES));
    let largest = near.into_par_iter().map(|(rank, set)| largest_code(&codes, rank, set)).max();
    largest.unwrap_or(0).into()
}

/// For each line between two rows or two columns, the cells on one side of it.
fn sides_of_lines(grid: Grid) -> Vec<Cells> {
    let mut sides = Vec::new();
    for row in 1..grid.height() {
        sides.push(cells_where(grid.all(), |cell| cell / grid.width() < row));
    }
    for column in 1..grid.width() {
        sides.push(cells_where(grid.all(), |cell| cell % grid.width() < column));
    }
    sides
}

/// A bound on the Manhattan distance: each line must be crossed by the tiles that one side has too many.
fn fewest_crossings(sides: &[Cells], set: Cells, homes: Cells) -> u32 {
    sides.iter().map(|side| (set & side).count_ones().abs_diff((homes & side).count_ones())).sum()
}

/// The largest code of one set's entries that have a solution.
fn largest_code(codes: &Codes<'_>, rank: usize, set: Cells) -> u16 {
    // Adding one wraps `NO_SOLUTION` round to 0, so it loses without a branch.
    let mut one_more = 0;
    for slot in codes.nodes.slots_of_set(rank) {
        codes.runs(slot, set, |_, run| {
            for code in &run[..codes.run] {
                one_more = code.wrapping_add(1).max(one_more);
            }
        });
    }
    one_more.saturating_sub(1)
}
