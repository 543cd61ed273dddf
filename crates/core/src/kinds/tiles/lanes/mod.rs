//! Static databases, for many boards at once: each lane of a vector holds a board.
//!
//! A board is kept as a [key](packing) for each [view](views) of it. A [`lookup`] turns a [`list`] of one view's
//! keys into their costs, from the table as it is [stored](source), so nothing is set up and no memory is added. It
//! serves a [`batch`] of unrelated boards, and a [`frontier`] or a [`beam`], whose [`children`] look up only what has
//! changed.

mod batch;
mod beam;
mod children;
mod column;
mod frontier;
mod list;
mod lookup;
mod packing;
mod root;
mod selection;
mod source;
mod stack;
mod views;

pub(super) use batch::estimate_many;
pub use beam::Beam;
pub use frontier::{Expansion, Frontier};
pub(super) use views::Views;
