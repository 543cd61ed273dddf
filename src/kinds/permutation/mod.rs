//! Permutation puzzles: specs, the builder, descriptions and proofs.

mod build;
mod describe;
mod kind;
mod label;
mod prove;
mod spec;

pub use kind::Permutation;
