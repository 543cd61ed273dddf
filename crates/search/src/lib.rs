//! This crate is internal to pdbforge, and promises nothing but what `pdbforge-solve` re-exports.
//!
//! It has the searches of puzzles, and no text. The types that `pdbforge-solve` re-exports get no public method
//! that is only for our own use; such work is a function beside the type.

mod anytime;
mod batch;
mod beam;
mod device;
mod effort;
mod error;
pub mod hanoi;
mod ida;
mod once;
pub mod permutation;
mod pool;
mod predict;
pub mod record;
pub mod schedule;
mod scramble;
mod stack;
mod team;
pub mod tiles;
pub mod weighted;

pub use batch::in_order;
pub use device::Device;
pub use effort::{Clock, Effort, Means, Outcome, device_of, outcome_at_start, with_device, with_record, with_team};
pub use error::Error;
pub use ida::Automaton;
pub use predict::Prediction;
pub use scramble::scrambles;
pub use stack::{Pace, Stack};
pub use team::Team;
