//! This crate is internal to pdbforge, and promises nothing but what `pdbforge-solve` re-exports.
//!
//! It has vertex cover's searches, and makes graphs. With the feature `files` it reads them too.

#[cfg(feature = "files")]
mod files;
mod format;
mod generate;
mod graph_file;
mod limit;
mod model;
mod random;
mod search;
mod write;

#[cfg(feature = "files")]
pub use files::GraphReader;
pub use format::Format;
pub use generate::{delaunay_graph, random_graph};
pub use graph_file::GraphFile;
pub use limit::TooLarge;
pub use model::GraphModel;
pub use random::random_subgraphs;
pub use search::{Cover, Guide, Rules, minimum_cover};
pub use write::write_vertices;
