//! Sliding-tile puzzles. Cells are numbered row by row from 0, and tile 0 is the blank.
//!
//! ```
//! use pdbforge_loader::tiles::Direction;
//!
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
//! let heuristic = database.tiles()?;
//! let board = heuristic.puzzle().board(&[1, 2, 0, 3, 4, 5, 6, 7, 8])?;
//!
//! let mut tracker = heuristic.track(&board);
//! assert_eq!(tracker.value(), 2);
//! assert_eq!(tracker.peek(Direction::Up), None);
//! assert_eq!(tracker.slide(Direction::Left), Some(1));
//! tracker.undo();
//! assert_eq!(tracker.board(), &board);
//! # Ok::<(), pdbforge_loader::Error>(())
//! ```

mod batch;
mod descent;
mod dynamic;
mod grid;
mod heuristic;
mod index;
mod kind;
mod layout;
mod partitions;
mod pattern;
mod puzzle;
mod regions;
mod sums;
mod table;
mod tracker;

pub use descent::decode_all;
pub use dynamic::{Combine, Conflict, ConflictSet};
pub use grid::Direction;
pub use grid::{Cells, Grid, MAX_CELLS, Symmetry, cells_of, mask_of};
pub use heuristic::Heuristic;
pub use index::{Indexer, Key, arrangements};
pub use layout::{GroupLayout, Layout, Method, PartitionLayout};
pub use partitions::Group;
pub use pattern::{Blank, Cost, MAX_TILES, Mapping, Pattern};
pub use puzzle::{Board, Puzzle};
pub use regions::{Regions, Sets};
pub use table::PatternTable;
pub use tracker::Tracker;

/// The kind's word in a spec and a manifest.
pub const KIND: &str = "tiles";
