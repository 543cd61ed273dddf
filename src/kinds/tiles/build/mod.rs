//! The block builder for sliding tiles. `docs/architecture.md` explains the method.
//!
//! The [`graph`]'s nodes are sets of occupied cells with a place for the blank. Each owns a block
//! with a bit for each of the tiles' [`orders`] over those cells. The [`search`] moves whole blocks
//! and notes in the [`levels`] when each entry is first reached, which gives the table's
//! [`codes`]. Last, they are [reordered](reorder) into its mapping. All that happens [`in_memory`], or is
//! [`spilled`].

mod bits;
mod codes;
mod conflicts;
mod graph;
mod halo;
mod in_memory;
mod levels;
mod needs;
mod orders;
mod pattern_job;
mod recipe;
mod records;
mod reorder;
mod search;
mod spilled;
mod sweep;
mod table;

pub use recipe::recipe;
