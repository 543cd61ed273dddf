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
pub(super) mod scramble;

pub use pdbforge_read::permutation::{Definition, read_definition, read_generators, read_states, write_state};
pub use pdbforge_search::permutation::{Guide, random_states};
pub(super) use problem::with_baseline;
