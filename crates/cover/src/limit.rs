//! The size of graph that an exact search takes, which also bounds a complement that is read.

use std::fmt;

pub const MOST_VERTICES: usize = 8192;

/// A graph has more vertices than an exact search takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooLarge {
    /// How many it has.
    pub vertices: usize,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} vertices are left to search, and the limit is {MOST_VERTICES}", self.vertices)
    }
}

impl std::error::Error for TooLarge {}
