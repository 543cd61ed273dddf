//! What a search found, in a form that is the same for every kind of problem.

use super::Error;
use crate::Outcome;

/// One step of a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// Such as the tile that slides.
    Number(u64),
    /// Such as the turn of a face.
    Name(String),
    /// Such as a disk, the peg that it leaves, and the peg that it goes to.
    Numbers(Vec<u64>),
}

/// Moves that have been replayed to the goal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// For programs.
    pub moves: Vec<Move>,
    /// The same, as lines for people.
    pub lines: Vec<String>,
}

impl Solution {
    /// The count of its moves.
    pub fn length(&self) -> u32 {
        self.moves.len() as u32
    }
}

/// A search's [`Outcome`], with its moves replayed and written out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// A solution, unless the search ran out of time or memory.
    pub solution: Option<Solution>,
    /// No solution is shorter than this, unless the heuristic is [refuted](Self::refutes_heuristic).
    pub lower_bound: u32,
    /// The start's estimate.
    pub h: u32,
    /// The nodes whose estimates were computed.
    pub generated: u64,
    /// The nodes whose children were generated.
    pub expanded: u64,
}

impl Answer {
    /// `replay` makes the moves and writes them out, unless one cannot be made or they miss the goal.
    pub(crate) fn new<Step>(
        outcome: Outcome<Step>,
        replay: impl FnOnce(&[Step]) -> Option<Solution>,
    ) -> Result<Self, Error> {
        let Outcome { moves, lower_bound, h, generated, expanded } = outcome;
        let solution = match moves {
            Some(moves) => Some(replay(&moves).ok_or(Error::WrongMoves)?),
            None => None,
        };
        Ok(Self { solution, lower_bound, h, generated, expanded })
    }

    /// Whether the solution is shorter than the heuristic allows, so that none of its bounds holds.
    pub fn refutes_heuristic(&self) -> bool {
        let Some(solution) = &self.solution else { return false };
        solution.length() != self.lower_bound || solution.length() < self.h
    }
}
