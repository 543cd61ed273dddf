//! The two ways to make one weight of a board's conflicts.

/// How a board's conflicts are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    /// The fewest extra moves for the tiles that give every group its excess (4.1).
    Cover,
    /// The heaviest set of groups that share no tile (3.2).
    Matching,
}
