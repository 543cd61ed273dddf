//! Follows a board and its estimate through a search, with a database's heuristic or with a baseline.

use pdbforge_core::tiles::{Board, Direction, Tracker};

/// No board has more cells. An index is taken `% MOST_CELLS` only so that it needs no bounds check.
pub const MOST_CELLS: usize = 64;

/// What a database's [`Tracker`] does, for any heuristic. Only legal moves are asked for.
pub trait Follower {
    fn board(&self) -> &Board;
    fn value(&self) -> u32;
    fn prefetch(&mut self) {}
    fn prefetch_further(&mut self) {}
    fn peek(&mut self, direction: Direction) -> u32;
    fn slide(&mut self, direction: Direction);
    fn undo(&mut self);
}

impl Follower for Tracker<'_> {
    #[inline(always)]
    fn board(&self) -> &Board {
        self.board()
    }

    #[inline(always)]
    fn value(&self) -> u32 {
        self.value()
    }

    #[inline(always)]
    fn prefetch(&mut self) {
        self.prefetch();
    }

    #[inline(always)]
    fn prefetch_further(&mut self) {
        self.prefetch_further();
    }

    #[inline(always)]
    fn peek(&mut self, direction: Direction) -> u32 {
        self.peek(direction).unwrap_or(0)
    }

    #[inline(always)]
    fn slide(&mut self, direction: Direction) {
        Tracker::advance(self, direction);
    }

    #[inline(always)]
    fn undo(&mut self) {
        self.undo();
    }
}
