//! The lines that a vertex-cover database adds to its manifest.

use super::pattern::Pattern;
use crate::error::ensure_sound;
use crate::format::{Header, Lines};
use crate::{Id, Result};

/// The size of a graph, and how its cliques combine.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Those that have an edge.
    pub vertices: usize,
    /// Without loops.
    pub edges: usize,
    /// The most vertices in a stored clique.
    pub size: u8,
    /// Whether each subgraph is partitioned anew.
    pub dynamic: bool,
}

impl Layout {
    /// The body of the manifest.
    pub fn to_text(&self) -> String {
        Lines::line("graph", [self.vertices, self.edges])
            + &Lines::line("cliques", [self.size])
            + &Lines::line("partition", [if self.dynamic { "dynamic" } else { "static" }])
    }

    /// Reads the body of a manifest.
    pub fn parse(body: &str) -> Result<Self> {
        let mut lines = Lines::new(body);
        let [vertices, edges] = lines.exactly("graph")?;
        let size = lines.one("cliques")?;
        let partition: String = lines.one("partition")?;
        ensure_sound!(["static", "dynamic"].contains(&partition.as_str()), "its partition is {partition:?}");
        lines.end()?;
        ensure_sound!((2..=4).contains(&size), "its cliques have {size} vertices");
        let layout = Self { vertices, edges, size, dynamic: partition == "dynamic" };
        Lines::expect_same(body, &layout.to_text())?;
        Ok(layout)
    }

    /// Refuses anything but one table, with its edges and its size of clique.
    pub(super) fn check_tables(&self, tables: &[(Id, &Header)]) -> Result<()> {
        ensure_sound!(tables.len() == 1, "it has {} tables of cliques", tables.len());
        let (id, header) = tables[0];
        header.check_kind(Pattern::TABLE)?;
        let pattern = Pattern::parse(&header.description)?;
        let edges = header.histogram.get(1).copied().unwrap_or(0);
        let serves = pattern.size == self.size && edges == self.edges as u64;
        ensure_sound!(serves, "table {id:.12} is not that of its graph");
        ensure_sound!(header.histogram.len() <= self.size.into(), "table {id:.12} has larger cliques than it says");
        Ok(())
    }
}
