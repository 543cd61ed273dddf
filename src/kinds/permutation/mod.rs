//! Permutation puzzles: specs, the builder, descriptions and proofs.

mod build;
mod chosen_moves;
mod describe;
mod group_text;
mod growth;
mod import;
mod kind;
mod label;
mod prove;
pub mod spec;
mod split;
mod symmetries;
mod tune;
mod whole;

pub use describe::problem_in_words;
pub use group_text::key as toml_key;
pub use growth::{space_of_definition, space_of_generated, space_of_puzzle};
pub use kind::Permutation;
