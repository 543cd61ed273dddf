//! Sliding tiles as a kind of problem.

use super::heuristic::Heuristic;
use super::layout::Layout;
use super::mover::Slider;
use super::renaming::Renaming;
use super::rows;
use crate::cost_array::CostArray;
use crate::format::Header;
use crate::kind::Kind;
use crate::moves::Moves;
use crate::puzzle_kind::{PuzzleKind, Route, no_array, no_fixed_groups};
use crate::{Error, Id, Result, Table};

/// How many boards are checked before they are estimated together.
const BATCH: usize = 2048;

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
        self.puzzle().goal().tiles().to_vec()
    }

    fn estimate_bytes(&self, state: &[u8]) -> Result<u32> {
        Ok(self.estimate(&self.puzzle().board(state)?))
    }

    fn estimate_each(&self, states: &[u8], estimates: &mut [u32]) -> Result<(), (usize, Error)> {
        let mut states = states.chunks(self.puzzle().grid().cells()).enumerate();
        let mut boards = Vec::new();
        for estimates in estimates.chunks_mut(BATCH) {
            boards.clear();
            for (number, state) in states.by_ref().take(estimates.len()) {
                boards.push(self.puzzle().board(state).map_err(|error| (number, error))?);
            }
            self.estimate_many(&boards, estimates);
        }
        Ok(())
    }

    fn is_consistent(&self) -> bool {
        Self::is_consistent(self)
    }
}

impl PuzzleKind for Heuristic {
    fn moves(&self, _: bool) -> Moves {
        Moves::new(Slider::new(self.puzzle()), self.puzzle().grid().cells())
    }

    fn route(&self, goal: &[u8]) -> Result<Route> {
        let renaming = Renaming::new(self.puzzle(), goal)?;
        let served = (renaming.served() != self.puzzle()).then(|| renaming.served().goal().tiles().to_vec());
        Ok(Route::Renaming { renaming: renaming.rearrangement(), served })
    }

    fn group_values(&self, state: &[u8], values: &mut [u32]) -> Result<()> {
        let partitions = self.partitions().ok_or_else(no_fixed_groups)?;
        partitions.group_values(self.puzzle(), &self.puzzle().board(state)?, values);
        Ok(())
    }

    fn cost_array(&self, group: usize) -> Result<CostArray<'_>> {
        Ok(rows::cost_array(self.puzzle(), self.groups().get(group).ok_or_else(no_array)?))
    }
}
