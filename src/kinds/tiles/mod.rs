//! Sliding tiles: specs, the builder, descriptions and proofs.

mod build;
mod compact;
mod describe;
mod export;
mod kind;
mod picture;
mod prove;
mod respec;
mod spec;
mod starter;
mod tune;

pub use kind::Tiles;
