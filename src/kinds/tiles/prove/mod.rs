//! Proves tile tables by a plain [`search`], which shares nothing with the builder.

mod conflicts;
mod pattern;
mod search;

pub use conflicts::conflicts;
pub use pattern::pattern;
