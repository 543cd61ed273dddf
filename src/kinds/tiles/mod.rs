//! Sliding tiles: specs, the builder, descriptions and proofs.

mod build;
mod compact;
mod describe;
mod export;
mod growth;
mod kind;
mod picture;
mod prove;
mod respec;
mod spec;
mod starter;
mod tune;

pub use growth::space_of_board;
pub use kind::Tiles;
