//! Vertex cover: reading and generating graphs, the paper's branch-and-bound (section 6), and a
//! faster solver that needs no database.
//!
//! ```
//! use pdbforge_solve::{Effort, vertex_cover};
//!
//! let file = vertex_cover::GraphReader::new().read(b"a,b\nb,c\nc,d\nb,d\n")?;
//! let cover = vertex_cover::minimum_cover(&file.graph, &Effort::new(2))?;
//! assert_eq!((cover.vertices.len(), cover.lower_bound), (2, 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bits;
mod dense;
mod fast;
mod generate;
mod guide;
mod model;
mod read;
mod rules;

pub use dense::TooLarge;
pub use fast::{Cover, minimum_cover};
pub use generate::{delaunay_graph, random_graph};
pub use guide::{Guide, random_subgraphs};
pub use model::GraphModel;
pub use read::{Format, GraphFile, GraphReader, read_subgraphs};
pub use rules::Rules;
