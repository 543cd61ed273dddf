//! Optimal solvers for pdbforge's databases, and readers for their instances.
//!
//! They see only the public API of `pdbforge-loader`, so they also show how to use it.

mod batch;
mod effort;
pub mod hanoi;
mod ida;
mod input;
pub mod permutation;
mod pool;
mod predict;
mod rows;
pub mod tiles;
pub mod vertex_cover;

pub use batch::in_order;
pub use effort::{Effort, Outcome};
pub use input::{Instance, ReadError, decode_text};
pub use predict::Prediction;
