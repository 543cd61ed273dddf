//! Tables of *coloured* groups: alike pieces, dropped twists, symmetry, and an entry only for what the moves reach.
//!
//! A [`Pattern`] says what such a table is of, and its [`Index`] numbers the states. A manifest's [`Sums`] say which
//! tables are looked up through which symmetries, and [`Views`] makes those lookups. `docs/format.md` has the rules.
//!
//! A *look* is an abstract state: what can be seen of a state, given a group's colours. It is split into two
//! coordinates, the outer and the inner *half*. `docs/glossary.md` and `CONTRIBUTING.md` define the other words.

mod columns;
mod half;
mod index;
mod key;
mod listing;
mod numbering;
mod pattern;
mod perfect_hash;
mod product;
mod ranking;
#[cfg(test)]
mod ranking_tests;
mod reader;
mod relabelling;
mod stripes;
mod sums;
mod tree;
mod views;

pub use columns::RowMap;
pub use index::{Edge, Index};
pub use listing::MAX_LOOKS;
pub use pattern::{MAX_SYMMETRIES, Pattern};
pub use reader::Reader;
pub use stripes::Stripes;
pub use sums::{MAX_VIEWS, Partition, Sums};
pub use views::{Batch, View, Views};
