//! Sliding tiles: specs, the builder, descriptions and proofs.

mod build;
mod compact;
mod describe;
mod growth;
mod kind;
mod picture;
mod prove;
mod respec;
pub mod spec;
mod starter;
mod tune;
mod whole;

pub use describe::problem_in_words;
pub use growth::{multi_tile_space, space_of_board};
pub use kind::Tiles;
