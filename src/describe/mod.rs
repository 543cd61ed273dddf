//! What a database is, in words and pictures, from its manifest alone.

mod hanoi;
mod permutation;
mod tiles;
mod vertex_cover;

use pdbforge_loader::internal::{self, Manifest};

use crate::error::{Error, Result};

pub struct Description {
    /// The problem, in a line.
    pub problem: String,
    /// How the values combine, in a line.
    pub method: String,
    pub figures: Vec<Figure>,
    /// What to call each of the manifest's tables.
    pub tables: Vec<String>,
}

/// A partition, drawn as a grid.
pub struct Figure {
    pub caption: String,
    pub rows: Vec<Vec<Cell>>,
}

pub struct Cell {
    pub text: String,
    /// Counted within the figure.
    pub group: Option<usize>,
}

impl Description {
    pub fn new(manifest: &Manifest) -> Result<Self> {
        match manifest.kind.as_str() {
            internal::tiles::KIND => tiles::describe(manifest),
            internal::hanoi::KIND => hanoi::describe(manifest),
            internal::vertex_cover::KIND => vertex_cover::describe(manifest),
            internal::permutation::KIND => permutation::describe(manifest),
            kind => Err(Error::Failed(format!("this pdbforge knows no problem of kind {kind:?}; upgrade it"))),
        }
    }
}

/// The letter that marks a group in a figure.
pub fn letter(group: usize) -> char {
    ('A'..='Z').chain('a'..='z').nth(group).unwrap_or('+')
}

/// The mean of the values that a histogram counts.
pub fn mean(histogram: &[u64]) -> f64 {
    let total: u128 = (0..).zip(histogram).map(|(value, &count): (u128, _)| value * u128::from(count)).sum();
    total as f64 / histogram.iter().sum::<u64>().max(1) as f64
}
