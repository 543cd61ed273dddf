//! Optimal solvers for pdbforge's databases, and readers for their instances.
//!
//! They see only the public API of `pdbforge-core`, so they also show how to use it.

mod batch;
mod effort;
mod ida;
mod input;
mod kinds;
mod pool;
mod predict;
mod rows;

pub use batch::in_order;
pub use effort::{Effort, Outcome};
pub use input::{Instance, ReadError, decode_text};
pub use kinds::*;
pub use predict::Prediction;
