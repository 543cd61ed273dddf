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
//! let (mut tracker, f3) = (heuristic.track(&state), puzzle.moves().iter().position(|name| name == "f3").unwrap());
//! tracker.advance(f3);
//! assert_eq!((tracker.value(), tracker.peek(f3)), (1, 2));
//! tracker.undo();
//! assert_eq!(tracker.state(), state);
//! # Ok::<(), pdbforge_loader::Error>(())
//! ```

mod chain;
mod heuristic;
mod index;
mod kind;
mod layout;
mod pattern;
mod pieces;
mod puzzle;
mod sums;
mod tracker;

pub use heuristic::Heuristic;
pub use index::{Fan, Indexer, LANES, MAX_KEPT};
pub use layout::Layout;
pub use pattern::Pattern;
pub use pieces::{MAX_PIECES, Pieces, Spot};
pub use pieces::{Orbit, State};
pub use puzzle::Puzzle;
pub use puzzle::{MAX_MOVES, check_move_name, check_orbit_name};
pub use sums::forbids_sum;
pub use tracker::Tracker;

/// The kind's word in a spec and a manifest.
pub const KIND: &str = "permutation";
