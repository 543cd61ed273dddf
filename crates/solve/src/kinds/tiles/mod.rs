//! Sliding tiles: reading boards, and solving them with IDA*.
//!
//! ```
//! use pdbforge_solve::{Effort, tiles};
//!
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
//! let heuristic = database.tiles()?;
//! let board = tiles::read_boards("1 2 _\n3 4 5\n6 7 8", heuristic.puzzle()).remove(0)?.state;
//! let outcome = tiles::Guide::Database(heuristic).solve(&board, &Effort::new(1));
//! assert_eq!(outcome.lower_bound, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod draw;
mod problem;
mod query;
pub(super) mod slides;

pub use pdbforge_read::tiles::{common_goals, read_boards};
pub use pdbforge_search::tiles::{Guide, random_boards};
pub(super) use problem::with_baseline;
