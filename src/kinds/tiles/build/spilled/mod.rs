//! The way to a table that keeps only the search's bits in memory, and that ranks can share.
//!
//! The search is [`logged`]: it writes each level's new states to the journal. Then each part's
//! levels are read back and [`coded`], and last the leader puts the codes in the table's order. Every
//! step is a checkpoint.

mod coded;
mod filing;
mod logged;
mod spill;
mod steps;
mod write;

pub use filing::FEWEST_TILES;
pub use spill::{FEWEST_PARTS, PART_BYTES};
pub use steps::build;
pub use write::BATCH;
