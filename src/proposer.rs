//! What tuning needs of each kind of problem: candidates to set against the best so far.
//!
//! A candidate is the text of a spec's `[[partition]]`, `[dynamic]` and `[tables]`.

use pdbforge_core::format::{Header, Manifest};
pub use rand_chacha::ChaCha8Rng as Random;

use crate::error::Result;

/// The database that is to be bettered, and the limits on a better one.
pub struct Start<'a> {
    pub manifest: &'a Manifest,
    pub headers: &'a [Header],
    pub most_bytes: u64,
    pub most_partitions: usize,
}

/// Knows the tables of candidates.
pub trait Tables {
    /// Whether a candidate is a valid spec whose distinct tables are within the limit.
    fn fits(&mut self, candidate: &str) -> bool;

    /// The product of its tables' η: the mean, over a table's states, of `branching` to the power of minus the cost.
    /// A search's nodes are about proportional to that.
    fn eta(&mut self, candidate: &str, branching: f64) -> Result<f64>;
}

/// Its candidates must depend on nothing but the random numbers and on which were accepted.
pub trait Proposer {
    /// Another candidate, unless this try has come to nothing. It may be too large, or one that has been proposed.
    fn propose(&mut self, tables: &mut dyn Tables, random: &mut Random) -> Result<Option<String>>;

    /// The last candidate is the best so far.
    fn accept(&mut self);

    /// How many partitions the start has.
    fn partitions_at_start(&self) -> usize;

    /// Whether even a part of a search says little of the whole, so that nodes must be predicted.
    fn is_too_hard(&self) -> bool {
        false
    }
}
