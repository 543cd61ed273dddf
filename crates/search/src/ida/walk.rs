//! What IDA* needs of a problem, and sets of moves as the bits of a word.

/// A state and its estimate, followed through a depth-first search. Only the plain search knows of moves past
/// the first 64, and takes those to be legal.
pub trait Walk {
    /// What a stack reads a subtree's root from.
    type Root;

    fn root(&self) -> &Self::Root;

    /// The estimate.
    fn value(&self) -> u32;

    /// Asked only where the estimate is 0.
    fn is_goal(&self) -> bool;

    /// A bit for each move that can be made.
    fn legal(&self) -> u64 {
        u64::MAX
    }

    /// A bit for each move that a search for one solution must try from the start.
    fn first_moves(&self) -> u64 {
        u64::MAX
    }

    /// Says that `peek` will soon be asked about these moves.
    fn prefetch(&mut self, _moves: u64) {}

    /// Says that what `prefetch` began to load has had time to arrive.
    fn prefetch_further(&mut self) {}

    /// The estimate after a move.
    fn peek(&mut self, step: u8) -> u32;

    /// Makes a move.
    fn advance(&mut self, step: u8);

    /// Takes back the last move.
    fn undo(&mut self);
}

/// For a search that walks one path at a time.
pub const NODES_BETWEEN_CLOCK_CHECKS: u64 = 1 << 12;

/// The moves of a set, in ascending order.
#[inline(always)]
pub fn steps(set: u64) -> impl Iterator<Item = u8> {
    StepsLeft(set)
}

/// Unlike `iter::from_fn`, it is inlined even in a build that is optimised for size.
struct StepsLeft(u64);

impl Iterator for StepsLeft {
    type Item = u8;

    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        if self.0 == 0 {
            return None;
        }
        let lowest = self.0.trailing_zeros() as u8;
        self.0 = without_lowest(self.0);
        Some(lowest)
    }
}

/// Subtracting one clears the lowest set bit, and sets only the bits below it, which the AND then clears.
#[inline(always)]
pub fn without_lowest(set: u64) -> u64 {
    set & set.wrapping_sub(1)
}
