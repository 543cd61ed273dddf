//! Breadth-first search over arrangements of pieces, a block of states at a time. `docs/architecture.md` explains it.
//!
//! A [`Space`] says what the pieces and the moves are. Its [`Layout`] chooses some *inner* pieces. The states that differ
//! only in the order and the twists of those are a *block*, and the blocks have a [`Numbering`]. A move takes a whole block
//! to another, and permutes its bits by one of a few tables. The [`Search`] does that for each block, level by level.

mod factor;
mod fans;
mod group;
mod layout;
mod numbering;
mod search;
mod space;
mod sweep;

pub use factor::Factor;
pub use fans::Fans;
pub use layout::{Design, Layout};
pub use numbering::Numbering;
pub use search::{Gain, Search};
pub use space::{Class, Move, Space};
