//! The heuristic of a sliding-tile database.

use super::layout::Layout;
use super::partitions::{Group, Partitions};
use super::puzzle::{Board, Puzzle};
use super::sums::Sums;
use super::tracker::Tracker;
use crate::{Result, Table};

/// A lower bound on the moves that a board needs. See the [module](super) for an example.
#[derive(Debug)]
pub struct Heuristic {
    puzzle: Puzzle,
    partitions: Partitions,
}

impl Heuristic {
    pub(crate) fn new(body: &str, tables: &[Table]) -> Result<Self> {
        let Layout { puzzle, partitions } = Layout::parse(body)?;
        Ok(Self { partitions: Partitions::new(&puzzle, &partitions, tables)?, puzzle })
    }

    /// The size and the goal.
    pub fn puzzle(&self) -> &Puzzle {
        &self.puzzle
    }

    /// The groups of every partition, in the spec's order.
    pub fn groups(&self) -> &[Group] {
        &self.partitions.groups
    }

    /// A lower bound on the moves that `board` needs.
    ///
    /// # Panics
    ///
    /// If the board was checked by a puzzle of another size.
    pub fn estimate(&self, board: &Board) -> u32 {
        self.expect_own(board);
        self.partitions.estimate(&self.puzzle, board)
    }

    /// Starts to follow `board` move by move. Each thread needs a tracker of its own.
    ///
    /// # Panics
    ///
    /// If the board was checked by a puzzle of another size.
    pub fn track(&self, board: &Board) -> Tracker<'_> {
        self.expect_own(board);
        Tracker::new(&self.puzzle, board, Sums::new(&self.puzzle, &self.partitions, board))
    }

    pub(crate) fn is_consistent(&self) -> bool {
        self.partitions.is_consistent()
    }

    fn expect_own(&self, board: &Board) {
        assert_eq!(board.tiles().len(), self.puzzle.grid().cells(), "the board is another puzzle's");
    }
}
