//! Sliding-tile puzzles. Cells are numbered row by row from 0, and tile 0 is the blank.
//!
//! A solver needs only [`Heuristic`], [`Tracker`], [`Frontier`], [`Puzzle`], [`Board`], [`Direction`], [`Group`] and
//! [`PatternTable`], which `pdbforge-loader` offers too; the rest is for a program that builds, proves or
//! exports tables.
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
//! assert_eq!(tracker.advance(Direction::Left), Some(1));
//! tracker.undo();
//! assert_eq!(tracker.board(), &board);
//! # Ok::<(), pdbforge_loader::Error>(())
//! ```

// Throughout, an index ends in `% LENGTH` where it is known to be less: that spares a bounds check.

mod descent;
mod dynamic;
mod entries;
mod grid;
mod group;
mod heuristic;
mod index;
mod key;
mod kind;
mod lanes;
mod layout;
mod mover;
mod moves;
mod partitions;
mod pattern;
mod puzzle;
mod regions;
mod renaming;
mod rows;
mod sets;
mod sums;
mod table;
mod tracker;

// What a solver needs.
pub use grid::Direction;
pub use group::Group;
pub use heuristic::Heuristic;
pub use lanes::{Beam, Expansion, Frontier};
pub use puzzle::{Board, Puzzle};
pub use table::PatternTable;
pub use tracker::Tracker;

// What a builder needs besides.
pub use dynamic::{Combine, Conflict, ConflictSet};
pub use grid::{Cells, Grid, MAX_CELLS, Symmetry, cells_of, mask_of};
pub use index::{Indexer, arrangements};
pub use key::Key;
pub use layout::{GroupLayout, Layout, Method, PartitionLayout};
pub(crate) use mover::Slider;
pub use pattern::{Blank, Cost, MAX_TILES, Mapping, Pattern};
pub use regions::Regions;
pub use renaming::Renaming;
pub use sets::Sets;
pub use table::decode_all;

/// The kind's word in a spec and a manifest.
pub const KIND: &str = "tiles";
