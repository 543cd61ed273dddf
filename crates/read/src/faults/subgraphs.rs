//! Faults of a list of a graph's vertices.

use super::text::Quoted;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SubgraphFault {
    #[error("the graph has no vertex {0}, or none with an edge")]
    Unknown(Quoted),
    #[error("the vertex {0} stands twice; list the vertices that remain, and neither edges nor a 0 or 1 for each")]
    Twice(String),
    #[error("{0} speaks of vertices that are gone; write `all but` before those")]
    Removal(Quoted),
    #[error(
        "this can be read in two ways: {0} is a label, or a vertex with its neighbours; write a full stop after a \
         label, or a space after a vertex"
    )]
    UnclearLabel(Quoted),
    #[error(
        "this file can be read in two ways: as one subgraph with a vertex a line, or as subgraphs of one vertex each; \
         put a subgraph on one line, or each vertex in brackets"
    )]
    UnclearColumn,
}
