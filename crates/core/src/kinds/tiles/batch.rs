//! The estimates of many boards at once.
//!
//! Each tile's cells on a batch of boards lie side by side, so that the index is computed in vector
//! registers, and a table's entries are loaded together.

use super::grid::MAX_CELLS;
use super::index::LANES;
use super::partitions::{Group, Partitions};
use super::pattern::{Blank, MAX_TILES};
use super::puzzle::{Board, Puzzle};
use super::table::Code;
use crate::memory::prefetch;

/// The cell of each tile, on each board of a batch.
type Batch = [[u8; LANES]; MAX_CELLS];

impl Partitions {
    /// Whether [`estimate_many`](Self::estimate_many) serves these tables.
    pub fn takes_batches(&self) -> bool {
        self.groups.iter().all(|group| group.table.pattern.blank == Blank::Compressed)
    }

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
                let mut totals = [0; LANES];
                for &tile in &sum.loose {
                    for (total, &cell) in totals.iter_mut().zip(&batch[usize::from(tile)]) {
                        *total += u32::from(puzzle.distance(tile, cell));
                    }
                }
                sum.groups.iter().for_each(|group| add_costs(group, &batch, &mut totals));
                estimates.iter_mut().zip(totals).for_each(|(estimate, total)| *estimate = total.max(*estimate));
            }
        }
    }
}

fn add_costs(group: &Group, batch: &Batch, totals: &mut [u32; LANES]) {
    let (table, mut turned) = (&*group.table, [[0; LANES]; MAX_TILES]);
    let (Code { encoding, scale, offset }, payload) = (table.code, table.table.padded_payload());
    let turned = &mut turned[..group.order.len()];
    for (turned, &tile) in turned.iter_mut().zip(&group.order) {
        *turned = batch[usize::from(tile)].map(|cell| group.turn(cell));
    }
    let entries = table.indexer.ranks(turned);
    entries.iter().for_each(|&entry| prefetch(payload, encoding.offset(entry)));
    for (cells, distances) in turned.iter().zip(&table.distances).filter(|_| offset > 0) {
        for (total, &cell) in totals.iter_mut().zip(cells) {
            *total += u32::from(distances[usize::from(cell) % MAX_CELLS]);
        }
    }
    // A solvable board's patterns all have solutions.
    totals.iter_mut().zip(entries).for_each(|(total, entry)| *total += encoding.read(payload, entry) * scale);
}
