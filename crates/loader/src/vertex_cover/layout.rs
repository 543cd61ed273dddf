//! The lines that a vertex-cover database adds to its manifest.

use crate::Result;
use crate::error::ensure_sound;
use crate::format::Lines;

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
        let ([vertices, edges], size) = (lines.exactly("graph")?, lines.one("cliques")?);
        let partition: String = lines.one("partition")?;
        ensure_sound!(["static", "dynamic"].contains(&partition.as_str()), "its partition is {partition:?}");
        lines.end()?;
        Ok(Self { vertices, edges, size, dynamic: partition == "dynamic" })
    }
}
