//! Vertex cover: reading and generating graphs, the paper's branch-and-bound (section 6), and a
//! faster solver that needs no database.
//!
//! ```
//! use pdbforge_solve::{Effort, vertex_cover};
//!
//! # #[cfg(feature = "graph-files")] {
//! let file = vertex_cover::GraphReader::new().read(b"a,b\nb,c\nc,d\nb,d\n")?;
//! let cover = vertex_cover::minimum_cover(&file.graph, &Effort::new(2))?;
//! assert_eq!((cover.vertices.len(), cover.lower_bound), (2, 2));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod format;
mod generate;
mod graph_file;
mod limit;
mod model;
mod problem;
mod random;
mod read;
mod search;
mod write;

pub use format::Format;
pub use generate::{delaunay_graph, random_graph};
pub use graph_file::GraphFile;
pub use limit::TooLarge;
pub use model::GraphModel;
pub(super) use problem::with_baseline;
pub use random::random_subgraphs;
#[cfg(feature = "graph-files")]
pub use read::GraphReader;
pub use read::read_subgraphs;
pub use search::{Cover, Guide, Rules, minimum_cover};
pub use write::write_vertices;
