//! Permutation puzzles: specs, the builder, descriptions and proofs.

mod build;
mod describe;
mod import;
mod kind;
mod label;
mod prove;
mod spec;
mod split;
mod symmetries;

pub use kind::Permutation;
