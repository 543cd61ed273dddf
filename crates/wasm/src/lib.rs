//! The WebAssembly part of the npm package: the core and the solvers behind one call. `js/src/engine.ts` is its other
//! side.
//!
//! An instance serves one database. It reads no file and no network: it says which file it needs, and is given that.

mod boards;
#[cfg(target_family = "wasm")]
mod exports;
mod failure;
mod opening;
mod queries;
mod session;

pub use session::Session;
