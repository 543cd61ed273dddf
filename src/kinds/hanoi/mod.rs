//! The Towers of Hanoi: specs, the builder, descriptions and proofs.

mod build;
mod describe;
mod kind;
mod prove;
mod spec;
mod tune;
mod whole;

pub use kind::Hanoi;
