//! States as lists of stickers' colours.

pub mod contest;
mod layout;
mod reading;
pub mod stored;

pub use layout::{Layout, split_colours};
pub use reading::{is_list_of_colours, read_own_colours, resembles_colours};
