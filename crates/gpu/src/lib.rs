//! This crate is internal to pdbforge, and promises nothing.
//!
//! It is a [`Device`](pdbforge_search::Device) for the searches: a stack of nodes on a GPU, through wgpu. The kernels of
//! `stack.wgsl` know no puzzle. A `Program` adds the text that makes a node's children, which is
//! written for the database at hand, and the tables that it reads.

mod adapter;
mod engine;
mod fields;
mod gpu;
mod program;
mod settings;
mod stack;
mod tiles;

pub use adapter::has_hardware;
pub use gpu::Gpu;
