//! Reads the pattern databases that pdbforge builds.
//!
//! Open a [`Database`] by name or id, then ask it for a lower bound on a state's cost:
//!
//! ```
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/store");
//! let database = pdbforge_loader::Database::open(store, "eight-4-4")?;
//! assert_eq!(database.estimate(&[1, 2, 0, 3, 4, 5, 6, 7, 8])?, 2);
//! assert!(database.estimate(&[1, 1, 0, 3, 4, 5, 6, 7, 8]).is_err());
//! # Ok::<(), pdbforge_loader::Error>(())
//! ```
//!
//! A search wants the faster path of its kind of problem: [`tiles`], [`hanoi`], [`vertex_cover`] or
//! [`permutation`].

mod database;
mod error;
#[cfg(feature = "fetch")]
mod fetch;
mod format;
pub mod hanoi;
mod id;
mod layout;
mod memory;
mod options;
mod parallel;
pub mod permutation;
mod reference;
mod shelf;
mod table;
pub mod tiles;
pub mod vertex_cover;
mod writing;

pub use database::{Database, Heuristic};
pub use error::{Error, ErrorKind, Result};
#[cfg(feature = "fetch")]
pub use fetch::{Fetch, fetch};
pub use id::Id;
pub use options::Options;
pub use table::Table;

/// What the `pdbforge` command shares with the loader, so that each format and index function is
/// written once. Like every hidden item, it is no part of the public API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "fetch")]
    pub use crate::fetch::internal as fetch;
    pub use crate::format::*;
    pub use crate::hanoi::internal as hanoi;
    pub use crate::layout::Layout;
    pub use crate::memory::{allocate, prefetch};
    pub use crate::permutation::internal as permutation;
    pub use crate::reference::{Catalogue, check_name};
    pub use crate::shelf::{Object, Shelf, TRASH, file_names};
    pub use crate::tiles::internal as tiles;
    pub use crate::vertex_cover::internal as vertex_cover;
    pub use crate::writing::*;
}
