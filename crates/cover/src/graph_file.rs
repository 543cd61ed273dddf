//! What reading or generating a graph gives.

use pdbforge_core::vertex_cover::Graph;

use super::Format;

/// A graph, and what else its file said.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphFile {
    /// The graph, without the vertices that have no edge.
    pub graph: Graph,
    /// The count of vertices, with those.
    pub vertices: u64,
    /// What was odd about the file, and how it was taken.
    pub notes: Vec<String>,
    /// The format that it was read in. A generated graph has none.
    pub format: Option<Format>,
    /// Whether it gives weights to vertices or edges, which the graph does not keep.
    pub has_weights: bool,
}
