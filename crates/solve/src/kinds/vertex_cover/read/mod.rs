//! Reads graphs, and the subgraphs that are a database's instances.

#[cfg(feature = "graph-files")]
mod graph_files;
mod subgraphs;

#[cfg(feature = "graph-files")]
pub use graph_files::GraphReader;
pub use subgraphs::{account, read_subgraphs};
