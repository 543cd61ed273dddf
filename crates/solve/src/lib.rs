//! Optimal solvers for pdbforge's databases, and readers for their instances.
//!
//! A [`Request`] solves one state with any database. Each kind of problem has a module, and [`problem`] serves a
//! program that takes any kind.
//!
//! The default feature `graph-files` adds the reader of graph files, and the feature `gpu` lets a [`Gpu`] be opened.

mod gpu;
mod kinds;
pub mod problem;
mod request;
mod states;

pub use gpu::Gpu;
pub use kinds::*;
pub use pdbforge_read::{Account, Instance, PassedLine, ReadError, decode_text};
pub use pdbforge_search::{Effort, Outcome, Prediction, in_order};
pub use request::{Given, Request, toward};
pub use states::{random_states, scrambles};
