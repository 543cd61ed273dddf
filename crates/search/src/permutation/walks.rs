//! A state as the plain search walks it.

use pdbforge_core::permutation::{Puzzle, State, Tracker};

use crate::ida::Walk;

/// With a database's heuristic.
pub struct Guided<'a> {
    pub tracker: Tracker<'a>,
    pub puzzle: &'a Puzzle,
}

impl Walk for Guided<'_> {
    type Root = Self;

    fn root(&self) -> &Self {
        self
    }

    #[inline(always)]
    fn value(&self) -> u32 {
        self.tracker.value()
    }

    fn is_goal(&self) -> bool {
        self.puzzle.is_solved(&self.tracker.state())
    }

    #[inline(always)]
    fn prefetch(&mut self, moves: u64) {
        self.tracker.prefetch(moves);
    }

    #[inline(always)]
    fn peek(&mut self, step: u8) -> u32 {
        self.tracker.peek(step.into())
    }

    #[inline(always)]
    fn advance(&mut self, step: u8) {
        self.tracker.advance(step.into());
    }

    #[inline(always)]
    fn undo(&mut self) {
        self.tracker.undo();
    }
}

/// With an estimate of 0.
pub struct Unguided<'a> {
    pub puzzle: &'a Puzzle,
    pub path: Vec<State>,
}

impl Walk for Unguided<'_> {
    type Root = Self;

    fn root(&self) -> &Self {
        self
    }

    fn value(&self) -> u32 {
        0
    }

    fn is_goal(&self) -> bool {
        self.puzzle.is_solved(&self.path[self.path.len() - 1])
    }

    fn peek(&mut self, _: u8) -> u32 {
        0
    }

    fn advance(&mut self, step: u8) {
        self.path.push(self.puzzle.moved(&self.path[self.path.len() - 1], step.into()));
    }

    fn undo(&mut self) {
        self.path.pop();
    }
}
