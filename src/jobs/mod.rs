//! What the builders of all kinds share. Each turns a pattern into a table's bytes, and knows no store.

pub mod buffer;
mod job;
pub mod journal;
pub mod kernel;
pub mod levels;
pub mod pace;
pub mod payload;
pub mod planes;
pub mod scratch;

pub use job::{Alternative, DatabaseRecipe, Job, JobContext, Needs, Output, Recipe};
