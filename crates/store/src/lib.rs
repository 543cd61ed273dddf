//! pdbforge's files, by their ids. It knows no puzzle, and `docs/format.md` gives its rules.
//!
//! Without a feature it only reads. `write` adds [`writing`], `fetch` adds [`fetch`], and `publish` adds
//! [`publish`].
//!
//! ```
//! use pdbforge_store::{Resolver, Store};
//!
//! # let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../loader/tests/store");
//! let store = Store::new(folder).in_memory(true);
//! let id = store.find("eight-4-4")?.id;
//! assert_eq!(store.manifest(id)?.tables.len(), 2);
//! assert_eq!(store.database(id)?.estimate(&[1, 2, 0, 3, 4, 5, 6, 7, 8])?, 2);
//! # Ok::<(), pdbforge_core::Error>(())
//! ```

mod databases;
mod draft;
#[cfg(feature = "fetch")]
pub mod fetch;
mod files;
mod free_memory;
mod mapping;
mod object;
mod owner;
#[cfg(feature = "publish")]
pub mod publish;
mod replacing;
mod resolver;
mod specs;
mod store;
mod syncing;
mod tables;
mod temporary;
mod threads;
#[cfg(feature = "write")]
pub mod writing;

pub use free_memory::free_memory;
pub use object::Object;
pub use resolver::{Found, Resolver};
pub use store::Store;
pub use tables::TableFacts;
