//! The processes that build one table together. Rank 0 leads, and alone writes tables.

mod launcher;
mod messages;
#[cfg(feature = "mpi")]
mod mpi;
mod ranks;

pub use messages::{Alone, Cluster};
pub use ranks::Ranks;
