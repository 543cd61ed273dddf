//! Vertex cover: specs, the builder, descriptions and proofs.

mod build;
mod cliques;
mod describe;
mod kind;
mod prove;
mod spec;

pub use kind::VertexCover;
