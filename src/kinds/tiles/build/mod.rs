//! The block builder for sliding tiles.
//!
//! The [`graph`]'s nodes are sets of occupied cells with a place for the blank. Each owns a block
//! with a bit for each of the tiles' [`orders`] over those cells. The [`search`] moves whole blocks
//! and notes in the [`levels`] when each entry is first reached, which gives the table's
//! [`codes`]. Last, they are [reordered](reorder) into its mapping. All that happens [`in_memory`], or is
//! [`spilled`].
//!
//! A textbook search ranks every state, and misses the cache on every move. Here a move is made on a whole block:
//!
//! ```text
//!  a set of cells       its block: one bit for each        a move up or down carries one tile past
//!  and a region         order of the tiles over the set    others, and permutes the whole block alike
//!
//!   · ■ ■ ·             ┌───────────┬───────────┬──           · ■ ■ ·         · ■ · ·
//!   ■ · · ·      ─▶     │ strip 0   │ strip 1   │ …           ■ · · ·   ─▶    ■ · ■ ·
//!   ■ ■ · ■             └───────────┴───────────┴──           ■ ■ · ■         ■ ■ · ■
//!                       120 orders of the last five tiles
//! ```
//!
//! A sideways move keeps the order of the tiles, so it is an OR of words. A vertical move sends each strip of 128 bits to
//! another strip and may shuffle its bits, which takes four AVX-512 instructions. Each node pulls from its neighbours, so
//! there are no atomics. The reordering goes in chunks that fit the cache.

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
