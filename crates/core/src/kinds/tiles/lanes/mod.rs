//! Static databases, for many boards at once: each lane of a vector holds a board.
//!
//! A board is kept as a [key](packing) for each [view](views) of it. A [`lookup`] turns a [`list`] of one view's
//! keys into their costs, from the table as it is [stored](source), so nothing is set up and no memory is added. It serves both
//! a [`batch`] of unrelated boards and a search's [`frontier`], whose [`children`] look up only what has changed.

mod batch;
mod children;
mod column;
mod frontier;
mod list;
mod lookup;
mod packing;
mod source;
mod stack;
mod views;

pub(super) use batch::estimate_many;
pub use frontier::{Expansion, Frontier};
pub(super) use views::Views;
