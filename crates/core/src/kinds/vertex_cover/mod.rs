//! Vertex cover: lower bounds for any subgraph, from the stored cliques of a graph (paper, 6.3).
//!
//! ```
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! let database = pdbforge_loader::Database::open(store, "cover-dynamic")?;
//! let heuristic = database.vertex_cover()?;
//! let graph = heuristic.graph();
//!
//! let mut remaining = graph.whole();
//! assert_eq!(heuristic.estimate(&remaining), 4);
//! remaining.remove(graph.find("1").unwrap());
//! assert_eq!((heuristic.static_bound(&remaining), heuristic.dynamic_bound(&remaining)), (3, 3));
//! # Ok::<(), pdbforge_loader::Error>(())
//! ```
//!
//! A solver needs only [`Heuristic`], [`Graph`], [`Name`] and [`Subgraph`]. The rest describes
//! manifests and tables, and is for a builder.

mod cliques;
mod graph;
mod heuristic;
mod kind;
mod layout;
mod pattern;
mod subgraph;

// For a solver.
pub use graph::{Graph, Name};
pub use heuristic::Heuristic;
pub use subgraph::Subgraph;

// For a builder.
pub use cliques::Cliques;
pub use layout::Layout;
pub use pattern::Pattern;

/// The kind's word in a spec and a manifest.
pub const KIND: &str = "vertex-cover";
