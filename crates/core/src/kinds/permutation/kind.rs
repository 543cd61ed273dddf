//! Permutation puzzles as a kind of problem.

use super::heuristic::Heuristic;
use super::layout::Layout;
use super::mover::{Turner, making, naming_after};
use crate::cost_array::CostArray;
use crate::format::Header;
use crate::kind::Kind;
use crate::moves::Moves;
use crate::puzzle_kind::{PuzzleKind, Route};
use crate::{Id, Result, Table};

impl Kind for Heuristic {
    fn check_body(body: &str) -> Result<()> {
        Layout::parse(body).map(drop)
    }

    fn check_tables(body: &str, tables: &[(Id, &Header)]) -> Result<()> {
        Layout::parse(body)?.check_tables(tables)
    }

    fn open(body: &str, tables: &[Table]) -> Result<Self> {
        Self::new(Layout::parse(body)?, tables)
    }

    fn goal_bytes(&self) -> Vec<u8> {
        self.puzzle().pieces_of(&self.puzzle().goal())
    }

    fn estimate_bytes(&self, state: &[u8]) -> Result<u32> {
        Ok(self.estimate(&self.puzzle().state(state)?))
    }

    // Checking a state would list what the moves reach, which can take long.
    fn estimate_goal(&self) -> Result<u32> {
        Ok(self.estimate(&self.puzzle().goal()))
    }

    fn is_consistent(&self) -> bool {
        Self::is_consistent(self)
    }
}

impl PuzzleKind for Heuristic {
    fn moves(&self, is_backward: bool) -> Moves {
        let puzzle = self.puzzle();
        Moves::new(Turner::new(puzzle, vec![1; puzzle.moves().len()], is_backward), puzzle.pieces().count())
    }

    fn route(&self, goal: &[u8]) -> Result<Route> {
        let puzzle = self.puzzle();
        let state = puzzle.taking_any_state().state(goal)?;
        if puzzle.keeps_colours(&state) {
            return Ok(Route::Renaming { renaming: naming_after(puzzle, &state), served: None });
        }
        // The other database's puzzle has each place named after the piece that the goal has there.
        Ok(Route::Renaming { renaming: making(puzzle, &puzzle.pieces().inverse(&state)), served: Some(goal.to_vec()) })
    }

    fn group_values(&self, state: &[u8], values: &mut [u32]) -> Result<()> {
        self.fill_terms(&self.puzzle().state(state)?, values);
        Ok(())
    }

    fn cost_array(&self, group: usize) -> Result<CostArray<'_>> {
        Ok(self.costs_of(group))
    }
}
