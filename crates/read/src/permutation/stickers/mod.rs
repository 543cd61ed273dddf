//! States as lists of stickers' colours.

mod layout;

pub use layout::{Layout, split_colours};
