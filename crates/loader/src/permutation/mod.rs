//! Permutation puzzles, such as Rubik's Cube: orbits of pieces, and moves that rearrange and twist them.
//!
//! ```
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/store");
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
mod layout;
mod pattern;
mod pieces;
mod puzzle;
mod sums;
mod tracker;

pub use heuristic::Heuristic;
pub use pieces::{Orbit, State};
pub use puzzle::Puzzle;
pub use tracker::Tracker;

pub(crate) const KIND: &str = "permutation";

#[doc(hidden)]
pub mod internal {
    pub use super::index::{Fan, Indexer, LANES, MAX_KEPT};
    pub use super::layout::Layout;
    pub use super::pattern::Pattern;
    pub use super::pieces::{MAX_PIECES, Pieces, Spot};
    pub use super::puzzle::{MAX_MOVES, check_move_name, check_orbit_name};
    pub use super::sums::forbids_sum;

    /// The kind's word in a spec and a manifest.
    pub const KIND: &str = super::KIND;
}
