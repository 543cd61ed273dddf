//! The list of the kinds of problem. No other file outside a kind's own folder need name it.

pub mod hanoi;
pub mod permutation;
pub mod tiles;
pub mod vertex_cover;
