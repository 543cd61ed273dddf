//! Builds pattern databases from specs: into a store, or into memory.
//!
//! ```
//! use pdbforge::{Builder, Spec};
//!
//! let spec = Spec::parse("eight", r#"
//!     [problem]
//!     kind = "tiles"
//!     width = 3
//!     height = 3
//!     goal = "blank-first"
//!
//!     [[partition]]
//!     groups = ["1-4", "5-8"]
//! "#)?;
//! let database = Builder::new().build_in_memory(&spec)?;
//! assert_eq!(database.estimate(&[1, 2, 0, 3, 4, 5, 6, 7, 8])?, 2);
//! # Ok::<(), pdbforge::Error>(())
//! ```
//!
//! It prints nothing and never ends the process: a [`Watcher`] is told of progress, and
//! [`Builder::stop_flag`] cancels. A program that only reads tables needs just `pdbforge-loader`.

mod blocks;
mod building;
#[cfg(feature = "publish")]
mod catalogue;
mod cluster;
mod companions;
mod description;
mod dijkstra;
mod document;
mod error;
mod export;
mod files;
mod growth;
mod info;
mod inspect;
mod jobs;
mod kind;
mod kinds;
mod machine;
mod parallel;
mod proof;
mod proposer;
mod sample;
mod spec;
mod tuning;
mod verify;
mod watcher;
mod whole_table;
mod wording;

pub use building::{Builder, Built, BuiltShard, DatabasePlan, Plan, Shard};
#[cfg(feature = "publish")]
pub use catalogue::catalogue_files;
pub use cluster::Ranks;
pub use companions::Companions;
pub use description::{Cell, Description, Figure};
pub use error::{Error, ErrorKind, Result};
pub use export::{bytes_per_cost, export};
pub use growth::{Census, Growth, StateSpace};
pub use info::Info;
pub use inspect::describe;
pub use machine::{chosen_kernel, memory_for_searches};
pub use pdbforge_core::{Id, Progress};
pub use pdbforge_loader::Database;
pub use sample::sample;
pub use spec::Spec;
pub use tuning::{Aim, Basis, Gain, Tuned, Tuner};
pub use verify::Verifier;
pub use watcher::{TablePlan, Watcher};
pub use {pdbforge_loader as loader, pdbforge_solve as solve, pdbforge_store as store};
