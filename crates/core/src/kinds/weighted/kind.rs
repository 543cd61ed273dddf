//! Problems with costs as a kind of problem.

use super::costs::Costs;
use super::heuristic::Heuristic;
use super::layout::Layout;
use super::puzzle::Puzzle;
use crate::format::Header;
use crate::kind::Kind;
use crate::{Error, Id, Result, Table};

/// How many states are checked before they are estimated together.
const BATCH: usize = 1024;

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
        self.layout().system().first_goal()
    }

    fn estimate_bytes(&self, state: &[u8]) -> Result<u32> {
        let mut checked = Vec::new();
        self.append_checked(state, &mut checked)?;
        let mut estimate = [0];
        self.estimate_within(&checked, &[u32::MAX], &mut estimate);
        if estimate == [Costs::NO_SOLUTION] { Err(unsolvable()) } else { Ok(estimate[0]) }
    }

    // Checking a permutation puzzle's state would list what the moves reach, which can take long.
    fn estimate_goal(&self) -> Result<u32> {
        let mut estimate = [0];
        self.estimate_within(&self.goal_bytes(), &[u32::MAX], &mut estimate);
        Ok(estimate[0])
    }

    fn estimate_each(&self, states: &[u8], estimates: &mut [u32]) -> Result<(), (usize, Error)> {
        let width = self.layout().system().width();
        let mut checked = Vec::new();
        for (batch, (states, estimates)) in states.chunks(BATCH * width).zip(estimates.chunks_mut(BATCH)).enumerate() {
            checked.clear();
            let outcome = states
                .chunks(width)
                .take(estimates.len())
                .try_for_each(|state| self.append_checked(state, &mut checked));
            let sound = checked.len() / width;
            self.estimate_within(&checked, &[u32::MAX; BATCH][..sound], &mut estimates[..sound]);
            if let Some(number) = estimates[..sound].iter().position(|&estimate| estimate == Costs::NO_SOLUTION) {
                return Err((batch * BATCH + number, unsolvable()));
            }
            outcome.map_err(|error| (batch * BATCH + sound, error))?;
        }
        Ok(())
    }

    fn is_consistent(&self) -> bool {
        Self::is_consistent(self)
    }
}

impl Heuristic {
    /// Checks a state as its own kind does, and appends it as the system has it. A puzzle's own check is for its own goal,
    /// so it does not serve a layout with a target.
    fn append_checked(&self, state: &[u8], checked: &mut Vec<u8>) -> Result<()> {
        let layout = self.layout();
        match (layout.puzzle(), layout.target()) {
            (Puzzle::Tiles(puzzle, _), None) => checked.extend(puzzle.board(state)?.tiles()),
            (Puzzle::Permutation(puzzle, _), None) => checked.extend(puzzle.pieces_of(&puzzle.state(state)?)),
            _ => {
                layout.system().check_state(state).map_err(Error::state)?;
                checked.extend(state);
            }
        }
        Ok(())
    }
}

fn unsolvable() -> Error {
    Error::state("the state is unsolvable: a table shows that no moves lead from it to a goal")
}
