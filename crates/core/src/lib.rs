//! Bytes in, numbers out: the format of pdbforge's pattern databases, their indexes and heuristics, and
//! every check of admissibility.
//!
//! It touches no file, socket, thread or environment, and compiles to WebAssembly as it is. To open a
//! database from a folder, use `pdbforge-loader`.
//!
//! ```
//! use pdbforge_core::format::{Lock, Manifest};
//! use pdbforge_core::{Database, Table};
//!
//! # let store = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! # let bytes_of = |file: &str| std::fs::read(format!("{store}/{file}")).unwrap();
//! let id = Lock::parse(&bytes_of("eight-4-4.lock"))?.current();
//! let manifest = Manifest::parse(&bytes_of(&format!("{id}.manifest")), id)?;
//! let database = Database::new(&manifest, |table| Table::from_bytes(bytes_of(&format!("{table}.zst")), table))?;
//! assert_eq!(database.estimate(&[1, 2, 0, 3, 4, 5, 6, 7, 8])?, 2);
//! # Ok::<(), pdbforge_core::Error>(())
//! ```

mod cost_array;
mod database;
mod error;
pub mod format;
mod id;
mod kind;
mod kinds;
pub mod memory;
mod moves;
mod progress;
mod puzzle_kind;
mod rearrangement;
mod table;
pub mod threads;
mod toward;
pub mod units;
mod vectors;

pub use cost_array::CostArray;
pub use database::Database;
pub use error::{Error, ErrorKind, Result};
pub use id::Id;
pub use kinds::*;
pub use moves::{Moves, Successors};
pub use pdbforge_kernel::Kernel;
pub use progress::{Progress, Unwatched};
pub use table::Table;
pub use toward::Toward;
