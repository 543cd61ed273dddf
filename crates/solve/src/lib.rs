//! Optimal solvers for pdbforge's databases, and readers for their instances.
//!
//! They see only the public API of `pdbforge-core`, so they also show how to use it. A [`Request`] solves one state
//! with any database. Each kind of problem has a module, and [`problem`] serves a program that takes any kind.
//!
//! The default feature `graph-files` adds the reader of graph files.

mod account;
mod anytime;
mod batch;
mod effort;
mod ida;
mod input;
mod kinds;
mod once;
mod pool;
mod predict;
pub mod problem;
mod request;
mod rows;

pub use account::{Account, PassedLine};
pub use batch::in_order;
pub use effort::{Effort, Outcome};
pub use input::{Instance, ReadError, decode_text};
pub use kinds::*;
pub use predict::Prediction;
pub use request::{Given, Request, random_states};
