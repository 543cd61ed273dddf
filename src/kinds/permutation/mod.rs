//! Permutation puzzles: specs, the builder, descriptions and proofs.

mod build;
mod describe;
mod group_text;
mod growth;
mod import;
mod kind;
mod label;
mod prove;
mod spec;
mod split;
mod symmetries;
mod tune;

pub use growth::{space_of_definition, space_of_generated};
pub use kind::Permutation;
