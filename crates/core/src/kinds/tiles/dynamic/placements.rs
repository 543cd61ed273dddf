//! A *placement* is a tile on a cell, so a board is a set of placements, and so is a conflict.

use super::conflicts::Conflict;
use crate::kinds::tiles::grid::MAX_CELLS;
use crate::kinds::tiles::puzzle::Board;

/// The placements in one word of a set.
pub(super) const WORD_BITS: usize = u64::BITS as usize;

/// The number of a placement on a board of so many `cells`. The blank has none.
#[inline(always)]
pub(super) fn placement(cells: usize, tile: u8, cell: u8) -> usize {
    usize::from(tile - 1) * cells + usize::from(cell)
}

/// The count of placements on a board of so many `cells`.
pub(super) fn placement_count(cells: usize) -> usize {
    (cells - 1) * cells
}

/// A conflict's placements, from its lowest tile up.
pub(super) fn placements_of(cells: usize, conflict: &Conflict) -> impl Iterator<Item = usize> {
    let placed = conflict.tiles.into_iter().zip(conflict.cells).take_while(|&(tile, _)| tile != 0);
    placed.map(move |(tile, cell)| placement(cells, tile, cell))
}

/// The placements of a board: as bits to test many at once, and as bytes to test one.
#[derive(Clone, Debug)]
pub(super) struct Placements {
    cells: usize,
    pub bits: [u64; MAX_CELLS],
    bytes: Box<[u8; MAX_CELLS * MAX_CELLS]>,
}

impl Placements {
    pub fn new(board: &Board) -> Self {
        let mut placements = Self { cells: board.tiles().len(), bits: [0; MAX_CELLS], bytes: Box::new([0; _]) };
        for (cell, &tile) in (0..).zip(board.tiles()) {
            if tile != 0 {
                placements.toggle(tile, cell);
            }
        }
        placements
    }

    /// Adds a placement, or removes it.
    #[inline(always)]
    pub fn toggle(&mut self, tile: u8, cell: u8) {
        let placement = placement(self.cells, tile, cell) % self.bytes.len();
        self.bits[placement / WORD_BITS] ^= 1 << (placement % WORD_BITS);
        self.bytes[placement] ^= 1;
    }

    /// 1 if the board has this placement, and otherwise 0.
    #[inline(always)]
    pub fn count(&self, placement: u16) -> u8 {
        self.bytes[usize::from(placement) % self.bytes.len()]
    }
}
