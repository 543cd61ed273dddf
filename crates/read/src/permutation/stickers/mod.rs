//! States as lists of stickers' colours.

pub mod contest;
mod layout;
mod numbers;
mod reading;
pub mod stored;

pub use layout::{Layout, split_colours};
pub use numbers::NumberedStickers;
pub use reading::{is_list_of_colours, read_own_colours, resembles_colours};
