//! Proofs of the two kinds of table.

pub mod coloured;
pub mod distinct;
mod folded;
mod values;
