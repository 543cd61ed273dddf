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

mod problem;

#[cfg(feature = "graph-files")]
pub use pdbforge_cover::GraphReader;
pub use pdbforge_cover::{
    Cover, Format, GraphFile, GraphModel, Guide, Rules, TooLarge, delaunay_graph, minimum_cover, random_graph,
    random_subgraphs, write_vertices,
};
pub use pdbforge_read::subgraphs::read_subgraphs;
pub(super) use problem::with_baseline;
