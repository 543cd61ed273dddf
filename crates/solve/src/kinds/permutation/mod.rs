//! Permutation puzzles: reading scrambles and lists of pieces, and solving them with IDA*.
//!
//! ```
//! use pdbforge_solve::{Effort, permutation};
//!
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! let database = pdbforge_loader::Database::open(store, "burnt-pancakes")?;
//! let heuristic = database.permutation()?;
//! let state = permutation::read_states("-2 -1 3 4", heuristic.puzzle()).remove(0)?.state;
//! let moves = permutation::Guide::Database(heuristic).solve(&state, &Effort::new(1)).moves.unwrap();
//! assert_eq!(heuristic.puzzle().moves()[moves[0]], "f2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod draw;
mod problem;
mod query;
mod random;
mod read;
mod renaming;
mod search;
mod write;

pub(super) use problem::with_baseline;
pub use random::random_states;
pub use read::{Definition, read_definition, read_states};
pub use search::Guide;
pub use write::write_state;
