//! The moves that a tracker asks its engine about.

use super::grid::DIRECTIONS;
use super::puzzle::Board;

/// A set of directions, with the bit of each one's number.
pub(super) type Directions = u8;

/// The numbers of a set's directions, in ascending order.
#[inline(always)]
pub(super) fn directions_of(set: Directions) -> impl Iterator<Item = usize> {
    DirectionsLeft(set)
}

/// Unlike the standard library's adapters, it is inlined even in a build that is optimised for size.
struct DirectionsLeft(Directions);

impl Iterator for DirectionsLeft {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        // The remainder changes nothing, but spares the callers a bounds check.
        let lowest = self.0.trailing_zeros() as usize % DIRECTIONS;
        self.0 &= self.0 - 1;
        Some(lowest)
    }
}

/// A move from the current board.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    /// The number of the blank's direction.
    pub direction: usize,
    pub tile: u8,
    /// The tile's cell before the move, and so the blank's after it.
    pub from: u8,
    /// The tile's cell after the move.
    pub to: u8,
}

/// Some moves from the current board.
pub(super) struct Moves<'a> {
    /// The count of moves that led to the board.
    pub depth: usize,
    pub board: &'a Board,
    /// The cell next to the blank in each direction.
    pub neighbours: [u8; DIRECTIONS],
    pub directions: Directions,
}

impl Moves<'_> {
    #[inline(always)]
    pub fn toward(&self, direction: usize) -> Move {
        let from = self.neighbours[direction];
        Move { direction, tile: self.board.tile(from), from, to: self.board.blank() }
    }
}
