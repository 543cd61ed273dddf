//! The Towers of Hanoi. Disk 1 is the smallest, pegs are numbered from 0, and the goal is peg 0.
//!
//! ```
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! let database = pdbforge_loader::Database::open(store, "hanoi-4-2")?;
//! let heuristic = database.hanoi()?;
//! let puzzle = heuristic.puzzle();
//!
//! let start = puzzle.state(&[1; 6])?;
//! assert_eq!(heuristic.estimate(start), 9 + 3);
//! let (next, step) = puzzle.between(start, 1, 0).unwrap();
//! assert_eq!((step.disk, step.from, step.to), (1, 1, 0));
//! assert_eq!(puzzle.pegs_of(next), [1, 1, 1, 1, 1, 0]);
//! # Ok::<(), pdbforge_loader::Error>(())
//! ```
//!
//! A solver needs only [`Heuristic`], [`Puzzle`], [`State`] and [`Move`]. The rest describes
//! manifests and tables, and is for a builder.

mod differences;
mod digits;
mod heuristic;
mod kind;
mod layout;
mod mover;
mod partition;
mod pattern;
mod puzzle;
mod splits;

// For a solver.
pub use heuristic::Heuristic;
pub use puzzle::{Move, Puzzle, State};

// For a builder.
pub use layout::{Layout, Method};
pub use pattern::Pattern;

/// The kind's word in a spec and a manifest.
pub const KIND: &str = "hanoi";
