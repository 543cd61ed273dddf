//! Reads the pattern databases that pdbforge builds.
//!
//! Open a [`Database`] by name or id, then ask it for a lower bound on a state's cost:
//!
//! ```
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/store");
//! let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
//! assert_eq!(database.estimate(&[1, 2, 0, 3, 4, 5, 6, 7, 8])?, 2);
//! assert!(database.estimate(&[1, 1, 0, 3, 4, 5, 6, 7, 8]).is_err());
//! # Ok::<(), pdbforge_loader::Error>(())
//! ```
//!
//! A search wants the faster path of its kind of problem: [`tiles`], [`hanoi`], [`vertex_cover`] or
//! [`permutation`].

mod database;
#[cfg(feature = "fetch")]
mod fetch;
mod options;

pub use database::Database;
#[cfg(feature = "fetch")]
pub use fetch::{Fetch, fetch};
pub use options::Options;
pub use pdbforge_core::{CostArray, Error, ErrorKind, Heuristic, Id, Kernel, Moves, Result, Successors, Table, Toward};

/// Sliding-tile puzzles. [`pdbforge_core::tiles`] has an example.
pub mod tiles {
    pub use pdbforge_core::tiles::{
        Board, Direction, Expansion, Frontier, Group, Heuristic, PatternTable, Puzzle, Tracker,
    };
}

/// The Towers of Hanoi. [`pdbforge_core::hanoi`] has an example.
pub mod hanoi {
    pub use pdbforge_core::hanoi::{Heuristic, Move, Puzzle, State};
}

/// Vertex cover. [`pdbforge_core::vertex_cover`] has an example.
pub mod vertex_cover {
    pub use pdbforge_core::vertex_cover::{Graph, Heuristic, Name, Subgraph};
}

/// Permutation puzzles, such as Rubik's Cube. [`pdbforge_core::permutation`] has an example.
pub mod permutation {
    pub use pdbforge_core::permutation::{Heuristic, Orbit, Puzzle, State, Tracker};
}
