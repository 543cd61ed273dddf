//! Permutation puzzles as a kind of problem.

use super::heuristic::Heuristic;
use super::layout::Layout;
use crate::format::Header;
use crate::kind::Kind;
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
