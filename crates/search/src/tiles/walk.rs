//! A board as IDA* walks it, with a number for each direction of the blank.

use pdbforge_core::tiles::{Board, Direction, Puzzle};

use super::follower::{Follower, MOST_CELLS};
use crate::ida::Walk;

#[inline(always)]
pub fn direction(step: u8) -> Direction {
    match step % 4 {
        0 => Direction::Up,
        1 => Direction::Left,
        2 => Direction::Right,
        _ => Direction::Down,
    }
}

/// For each cell, a bit for each move of the blank from it.
pub fn legal_moves(puzzle: &Puzzle) -> [u8; MOST_CELLS] {
    let mut legal = [0; MOST_CELLS];
    for (cell, moves) in legal.iter_mut().enumerate() {
        for (step, direction) in Direction::ALL.into_iter().enumerate() {
            *moves |= u8::from(puzzle.neighbour(cell as u8, direction).is_some()) << step;
        }
    }
    legal
}

pub struct Sliding<'a, F> {
    pub follower: F,
    pub goal: &'a Board,
    /// The moves of the blank from each cell.
    pub legal: &'a [u8; MOST_CELLS],
    pub first_moves: u64,
}

impl<F: Follower> Walk for Sliding<'_, F> {
    type Root = F;

    fn root(&self) -> &F {
        &self.follower
    }

    #[inline(always)]
    fn value(&self) -> u32 {
        self.follower.value()
    }

    fn is_goal(&self) -> bool {
        self.follower.board() == self.goal
    }

    #[inline(always)]
    fn legal(&self) -> u64 {
        self.legal[usize::from(self.follower.board().blank()) % MOST_CELLS].into()
    }

    fn first_moves(&self) -> u64 {
        self.first_moves
    }

    #[inline(always)]
    fn prefetch(&mut self, _: u64) {
        self.follower.prefetch();
    }

    #[inline(always)]
    fn prefetch_further(&mut self) {
        self.follower.prefetch_further();
    }

    #[inline(always)]
    fn peek(&mut self, step: u8) -> u32 {
        self.follower.peek(direction(step))
    }

    #[inline(always)]
    fn advance(&mut self, step: u8) {
        self.follower.slide(direction(step));
    }

    #[inline(always)]
    fn undo(&mut self) {
        self.follower.undo();
    }
}
