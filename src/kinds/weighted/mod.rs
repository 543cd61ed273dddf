//! The kind `rules`, and tiles and permutation puzzles with costs: specs, the builder, descriptions and proofs.

mod build;
mod describe;
mod design;
mod import;
mod kind;
mod prove;
mod spec;
mod tune;
mod whole;
mod write;

pub use kind::Weighted;
pub use spec::has_costs;
