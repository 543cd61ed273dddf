//! The processes that build one table together. Rank 0 leads, and alone writes tables.

mod messages;
#[cfg(feature = "mpi")]
mod mpi;
mod ranks;

pub use messages::{Alone, Cluster};
pub use ranks::{Ranks, local_ranks};
