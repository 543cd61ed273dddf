//! Permutation puzzles, such as Rubik's Cube: orbits of pieces, and moves that rearrange and twist them.
//!
//! ```
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! let database = pdbforge_loader::Database::open(store, "burnt-pancakes")?;
//! let heuristic = database.permutation()?;
//! let puzzle = heuristic.puzzle();
//!
//! let state = puzzle.scrambled("f2 f3")?;
//! assert_eq!(heuristic.estimate(&state), 2);
//! assert_eq!(puzzle.state(&puzzle.pieces_of(&state))?, state);
//!
//! let f3 = puzzle.moves().iter().position(|name| name == "f3").unwrap();
//! let mut tracker = heuristic.track(&state);
//! tracker.advance(f3);
//! assert_eq!((tracker.value(), tracker.peek(f3)), (1, 2));
//! tracker.undo();
//! assert_eq!(tracker.state(), state);
//! # Ok::<(), pdbforge_loader::Error>(())
//! ```
//! A solver needs only [`Heuristic`], [`Tracker`], [`Puzzle`], [`Orbit`] and [`State`]. The rest
//! defines puzzles, describes manifests and indexes tables, and is for a builder.

mod chain;
pub mod coloured;
mod colouring;
mod heuristic;
mod index;
mod kind;
mod labelling;
mod lanes;
mod layout;
mod mover;
mod names;
mod orbit;
mod pattern;
mod pieces;
mod pruning;
mod puzzle;
mod sequence;
mod state;
mod stickers;
mod sums;
mod symmetry;
mod tracker;

use crate::format::TableKind;

// For a solver.
pub use heuristic::Heuristic;
pub use orbit::Orbit;
pub use puzzle::Puzzle;
pub use state::State;
pub use tracker::Tracker;

// For a builder.
pub use colouring::{Colour, Colouring};
pub use index::{Children, Indexer, MAX_KEPT, RowDigit, TooLarge};
pub use lanes::{Fan, LANES};
pub use layout::{Groups, Layout};
pub(crate) use layout::{parse_whole_puzzle, whole_puzzle_text};
pub(crate) use mover::Turner;
pub use names::check_move_name;
pub use orbit::{MAX_ORBIT_STICKERS, MAX_ORIENTATIONS, check_orbit_name};
pub use pattern::Pattern;
pub use pieces::Pieces;
pub use puzzle::MAX_MOVES;
pub use state::Spot;
pub use stickers::PositionMove;
pub use sums::forbids_sum;
pub use symmetry::Symmetry;

/// The kind's word in a spec and a manifest.
pub const KIND: &str = "permutation";

pub(crate) const TABLE_KINDS: &[TableKind] =
    &[Pattern::TABLE, coloured::Pattern::TABLE, coloured::Pattern::FOLDED_TABLE];
