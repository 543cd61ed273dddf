//! What a table of cliques is a table of: the description in its header.

use crate::error::ensure_sound;
use crate::format::{Fields, TableKind};
use crate::{Id, Result};

/// The cliques of one graph, up to some size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The most vertices in a clique: 2, 3 or 4.
    pub size: u8,
    /// The hash of the graph's part of the payload.
    pub(super) graph: Id,
}

impl Pattern {
    /// The kind in such a table's header.
    pub const TABLE: TableKind = TableKind(4);

    /// That of the graph with these [bytes](super::Cliques::graph_bytes).
    pub fn new(size: u8, graph_bytes: &[u8]) -> Self {
        Self { size, graph: Id::of(graph_bytes) }
    }

    /// The description in a table's header.
    pub fn to_bytes(&self) -> Vec<u8> {
        [&[self.size], &self.graph.0[..]].concat()
    }

    /// Reads a table's description.
    pub fn parse(description: &[u8]) -> Result<Self> {
        let mut fields = Fields(description);
        let size = fields.u8("clique size")?;
        ensure_sound!((2..=4).contains(&size), "its cliques have {size} vertices");
        let graph = Id(fields.array("graph's hash")?);
        fields.end("description")?;
        Ok(Self { size, graph })
    }
}
