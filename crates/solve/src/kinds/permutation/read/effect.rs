//! What a sequence of moves does. Sequences are combined as permutations, and never written out.

use pdbforge_core::permutation::{Puzzle, State};

use super::notation::{MAX_LENGTH, too_long};

/// It holds its own inverse, so a sequence can be undone although the puzzle has no moves that undo it one by one.
#[derive(Clone, Debug)]
pub struct Effect {
    /// What it makes of the goal.
    pub state: State,
    inverse: State,
    /// Its count of moves, written out.
    length: u64,
}

impl Effect {
    /// That of no move at all.
    pub fn nothing(puzzle: &Puzzle) -> Self {
        Self { state: puzzle.goal(), inverse: puzzle.goal(), length: 0 }
    }

    /// That of one of the puzzle's moves.
    pub fn of_move(name: &str, puzzle: &Puzzle) -> Option<Self> {
        let state = puzzle.scrambled(name).ok()?;
        let inverse = puzzle.scrambled(&format!("{name}^-1")).ok()?;
        Some(Self { state, inverse, length: 1 })
    }

    pub fn inverse(&self) -> Self {
        Self { state: self.inverse.clone(), inverse: self.state.clone(), length: self.length }
    }

    pub fn then(&self, next: &Self, puzzle: &Puzzle) -> Result<Self, String> {
        let length = self.length + next.length;
        if length > MAX_LENGTH {
            return Err(too_long());
        }
        let state = puzzle.composed(&self.state, &next.state);
        let inverse = puzzle.composed(&next.inverse, &self.inverse);
        Ok(Self { state, inverse, length })
    }

    /// By repeated squaring, so that the time does not grow with the power.
    pub fn power(&self, power: i64, puzzle: &Puzzle) -> Result<Self, String> {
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
