//! State spaces in PSVN, their abstractions, and their states.

mod abstraction;
mod psvn;
mod states;
mod words;

pub use abstraction::read_abstraction;
pub use psvn::{is_psvn, read_psvn};
pub use states::{account, read_goal};
