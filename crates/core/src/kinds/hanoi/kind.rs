//! The Towers of Hanoi as a kind of problem.

use std::sync::Arc;

use super::differences::{Differences, exchanging};
use super::heuristic::Heuristic;
use super::layout::Layout;
use super::mover::Lifter;
use crate::cost_array::CostArray;
use crate::format::Header;
use crate::kind::Kind;
use crate::moves::Moves;
use crate::puzzle_kind::{PuzzleKind, Route, no_fixed_groups};
use crate::rearrangement::{Rearrangement, names_of};
use crate::{Error, ErrorKind, Id, Result, Table};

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
        vec![0; self.puzzle().disks().into()]
    }

    fn estimate_bytes(&self, state: &[u8]) -> Result<u32> {
        Ok(self.estimate(self.puzzle().state(state)?))
    }

    fn is_consistent(&self) -> bool {
        Self::is_consistent(self)
    }
}

impl PuzzleKind for Heuristic {
    fn moves(&self, _: bool) -> Moves {
        Moves::new(Lifter::new(*self.puzzle()), self.puzzle().disks().into())
    }

    fn route(&self, goal: &[u8]) -> Result<Route> {
        if goal.iter().all(|&peg| peg == goal[0]) {
            let names = names_of(self.puzzle().pegs().into(), |peg| exchanging(goal[0])[usize::from(peg)]);
            let renaming = Rearrangement::new((0..goal.len()).map(|disk| (disk, names)));
            return Ok(Route::Renaming { renaming, served: None });
        }
        // Only a table without merged disks is consistent, and only such a table is exact.
        if !Self::is_consistent(self) {
            let cause = "its disks are on several pegs, and a table with merged disks serves only goals on one peg";
            return Err(Error::new(ErrorKind::WrongKind, cause));
        }
        let differences = Differences::new(self, self.puzzle().state(goal)?);
        Ok(Route::Function(Arc::new(move |state, values| differences.estimate(state, values))))
    }

    fn group_values(&self, state: &[u8], values: &mut [u32]) -> Result<()> {
        let partitions = self.partitions().ok_or_else(no_fixed_groups)?;
        for (value, cost) in values.iter_mut().zip(self.group_costs(partitions, self.puzzle().state(state)?)) {
            *value = cost;
        }
        Ok(())
    }

    fn cost_array(&self, group: usize) -> Result<CostArray<'_>> {
        Ok(CostArray::of_codes(self.table(), self.entries_of(group)))
    }
}
