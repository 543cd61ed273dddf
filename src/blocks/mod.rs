//! Breadth-first search over arrangements of pieces, a block of states at a time.
//!
//! A [`Space`] says what the pieces and the moves are. Its [`Layout`] chooses some *inner* pieces. The states that differ
//! only in the order and the twists of those are a *block*, and the blocks have a [`Numbering`]. A move takes a whole block
//! to another, and permutes its bits by one of a few tables. The [`Search`] does that for each block, level by level.
//!
//! That works because renaming pieces, or twisting them where they are, commutes with every move. So a move multiplies each
//! state of a block by one element of the group of those orders and twists, and only one rank is computed for each block.
//! For 12 pancakes that group's factors are the orders of four and of six pieces, and a block is 135 strips of 128 bits.
//!
//! A block pulls only from those neighbours that grew at the last level, and only until it is full. While few blocks grow,
//! they wake their neighbours, and all other blocks are skipped.
//!
//! `growth` uses this search for boards too, with the blank as a piece that decides which moves are allowed. The tile builder
//! does not suit a whole board, since one of its blocks would have every order of all the tiles.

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
