//! The estimates of many boards at once.
//!
//! Each tile's cells on a batch of boards lie side by side, so that the index is computed in vector
//! registers, and a table's entries are loaded together.

use super::entries::Coding;
use super::grid::MAX_CELLS;
use super::group::Group;
use super::index::LANES;
use super::partitions::{Partitions, Sum};
use super::pattern::{Blank, MAX_TILES};
use super::puzzle::{Board, Puzzle};
use crate::memory::prefetch;

/// The cell of each tile, on each board of a batch.
type Batch = [[u8; LANES]; MAX_CELLS];

impl Partitions {
    /// Whether [`estimate_many`](Self::estimate_many) serves these tables.
    pub fn takes_batches(&self) -> bool {
        self.groups.iter().all(|group| group.entries().pattern.blank == Blank::Compressed)
    }

    /// Writes the estimate of each board.
    pub fn estimate_many(&self, puzzle: &Puzzle, boards: &[Board], estimates: &mut [u32]) {
        // A last, short batch keeps earlier boards in its other lanes, so every lane is a board.
        let mut batch: Batch = puzzle.goal().cells().map(|cell| [cell; LANES]);
        for (boards, estimates) in boards.chunks(LANES).zip(estimates.chunks_mut(LANES)) {
            for (lane, board) in boards.iter().enumerate() {
                for (cell, &tile) in board.tiles().iter().enumerate() {
                    batch[usize::from(tile) % MAX_CELLS][lane] = cell as u8;
                }
            }
            estimates.fill(0);
            for sum in &self.sums {
                let totals = totals(puzzle, sum, &batch);
                for (estimate, &total) in estimates.iter_mut().zip(&totals) {
                    *estimate = total.max(*estimate);
                }
            }
        }
    }
}

/// One sum's value on each board of a batch.
#[inline(always)]
fn totals(puzzle: &Puzzle, sum: &Sum, batch: &Batch) -> [u32; LANES] {
    let mut totals = [0; LANES];
    for &tile in &sum.loose {
        add_distances(&puzzle.distances[usize::from(tile)], &batch[usize::from(tile)], &mut totals);
    }
    for group in &sum.groups {
        add_costs(group, batch, &mut totals);
    }
    totals
}

/// Adds one tile's distance from home on each board, given its `cells` on them.
#[inline(always)]
fn add_distances(distances: &[u8; MAX_CELLS], cells: &[u8; LANES], totals: &mut [u32; LANES]) {
    for (total, &cell) in totals.iter_mut().zip(cells) {
        *total += u32::from(distances[usize::from(cell) % MAX_CELLS]);
    }
}

/// Adds one group's cost on each board.
fn add_costs(group: &Group, batch: &Batch, totals: &mut [u32; LANES]) {
    let entries = group.entries();
    let Coding { encoding, scale, manhattan_scale } = entries.coding;
    let payload = entries.table.padded_payload();

    let mut turned = [[0; LANES]; MAX_TILES];
    let turned = &mut turned[..group.order.len()];
    for (cells, &tile) in turned.iter_mut().zip(&group.order) {
        *cells = batch[usize::from(tile)].map(|cell| group.turn(cell));
    }
    // With the blank compressed, a rank is an entry.
    let ranks = entries.indexer.ranks(turned);
    for &rank in &ranks {
        prefetch(payload, encoding.offset(rank));
    }
    if manhattan_scale > 0 {
        for (cells, distances) in turned.iter().zip(&entries.distances) {
            add_distances(distances, cells, totals);
        }
    }
    // A solvable board's patterns all have solutions.
    for (total, &rank) in totals.iter_mut().zip(&ranks) {
        *total += encoding.read(payload, rank) * scale;
    }
}
