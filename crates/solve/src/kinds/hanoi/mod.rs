//! The Towers of Hanoi: reading states, and solving them with frontier A* (paper, 5).
//!
//! ```
//! use pdbforge_solve::{Effort, hanoi};
//!
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! let database = pdbforge_loader::Database::open(store, "hanoi-4-2")?;
//! let heuristic = database.hanoi()?;
//! let state = hanoi::read_states("111111", heuristic.puzzle()).remove(0)?.state;
//! assert_eq!(hanoi::Guide::Database(heuristic).solve(state, &Effort::new(1)).lower_bound, 17);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod draw;
mod problem;

pub use pdbforge_read::hanoi::read_states;
pub use pdbforge_search::hanoi::{Guide, random_states};
pub(super) use problem::with_baseline;
