//! Vertex cover as a kind of problem.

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
        vec![0; self.graph().vertices()]
    }

    fn estimate_bytes(&self, state: &[u8]) -> Result<u32> {
        Ok(self.estimate(&self.graph().subgraph(state)?))
    }

    fn is_consistent(&self) -> bool {
        Self::is_consistent(self)
    }
}
