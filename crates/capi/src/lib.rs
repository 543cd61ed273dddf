//! The C interface: a thin layer over `pdbforge-loader`.
//!
//! Every function has one contract, which the header states: a pointer is null, or valid for the
//! length that comes with it. [`guard`] relies on that, and nothing else here reads a pointer.
#![allow(unsafe_code, clippy::missing_safety_doc, clippy::undocumented_unsafe_blocks)]

mod database;
mod fetch;
mod guard;
mod moves;
mod status;
mod tiles;
mod toward;
mod vertex_cover;
