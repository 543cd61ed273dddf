//! Sliding tiles: specs, the builder, descriptions and proofs.

mod build;
mod describe;
mod export;
mod kind;
mod prove;
mod respec;
mod spec;
mod starter;

pub use kind::Tiles;
