//! This crate is internal to pdbforge, and promises nothing but what `pdbforge-solve` re-exports.
//!
//! It turns text into instances and into puzzles' definitions. It has no search.

mod account;
pub mod faults;
pub mod hanoi;
mod input;
pub mod permutation;
mod rows;
pub mod rules;
pub mod steps;
pub mod subgraphs;
pub mod tiles;

pub use account::{Account, PassedLine, converted};
pub use input::{Instance, ReadError, decode_text, error_in_words, fault_of, tidy};
