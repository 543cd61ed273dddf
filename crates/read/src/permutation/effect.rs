//! What a sequence of moves does. Sequences are combined as permutations, and never written out.

use pdbforge_core::permutation::{Puzzle, State};

use super::cube::Frame;
use super::notation::{MAX_LENGTH, too_long};
use crate::faults::Fault;

/// A sequence's permutation. It holds its own inverse, so a sequence can be undone although the puzzle has no moves that undo it one by one.
#[derive(Clone, Debug)]
pub struct Effect {
    /// What it makes of the goal.
    pub state: State,
    inverse: State,
    /// What it does to a cube's centres.
    pub frame: Frame,
    /// Whether it has a part that is no move, so that the moves may not solve it.
    pub uses_notation: bool,
    /// Whether it has a name of the notation that moves none of the puzzle's pieces, such as a Pyraminx's tip.
    pub has_idle_move: bool,
    /// Its count of moves, written out.
    length: u64,
}

impl Effect {
    /// The effect of no move at all.
    pub fn nothing(puzzle: &Puzzle) -> Self {
        Self { length: 0, ..Self::of_move(puzzle.goal(), puzzle) }
    }

    /// The effect of one move.
    pub fn of_move(state: State, puzzle: &Puzzle) -> Self {
        let inverse = puzzle.pieces().inverse(&state);
        Self { state, inverse, frame: Frame::UNTURNED, uses_notation: false, has_idle_move: false, length: 1 }
    }

    pub fn inverse(&self) -> Self {
        Self { state: self.inverse.clone(), inverse: self.state.clone(), frame: self.frame.inverse(), ..*self }
    }

    pub fn then(&self, next: &Self, puzzle: &Puzzle) -> Result<Self, Fault> {
        let length = self.length + next.length;
        if length > MAX_LENGTH {
            return Err(too_long());
        }
        let state = puzzle.composed(&self.state, &next.state);
        let inverse = puzzle.composed(&next.inverse, &self.inverse);
        let uses_notation = self.uses_notation || next.uses_notation;
        let has_idle_move = self.has_idle_move || next.has_idle_move;
        Ok(Self { state, inverse, frame: self.frame.then(next.frame), uses_notation, has_idle_move, length })
    }

    /// By repeated squaring, so that the time does not grow with the power.
    pub fn power(&self, power: i64, puzzle: &Puzzle) -> Result<Self, Fault> {
        let mut square = if power < 0 { self.inverse() } else { self.clone() };
        let mut left = power.unsigned_abs();
        let mut product = Self::nothing(puzzle);
        while left > 0 {
            if left % 2 == 1 {
                product = product.then(&square, puzzle)?;
            }
            left /= 2;
            if left > 0 {
                square = square.then(&square, puzzle)?;
            }
        }
        Ok(product)
    }
}
