//! The moves of disks, on states that are bytes.

use super::puzzle::Puzzle;
use crate::Result;
use crate::moves::Mover;

/// The moves are numbered by the peg that the disk leaves, and then by the peg that it goes to.
pub(super) struct Lifter {
    puzzle: Puzzle,
    pairs: Vec<(u8, u8)>,
}

impl Lifter {
    pub fn new(puzzle: Puzzle) -> Self {
        let mut pairs = Vec::new();
        for from in 0..puzzle.pegs() {
            pairs.extend((0..puzzle.pegs()).filter(|&to| to != from).map(|to| (from, to)));
        }
        Self { puzzle, pairs }
    }
}

impl Mover for Lifter {
    fn count(&self) -> usize {
        self.pairs.len()
    }

    fn name(&self, step: usize) -> String {
        let (from, to) = self.pairs[step];
        format!("{from}>{to}")
    }

    fn check(&self, pegs: &mut [u8]) -> Result<()> {
        self.puzzle.state(pegs).map(drop)
    }

    #[inline(always)]
    fn make(&self, pegs: &[u8], step: usize, result: &mut [u8]) -> Option<u32> {
        let (from, to) = self.pairs[step];
        let smallest = pegs.iter().rposition(|&peg| peg == from || peg == to)?;
        result[smallest] = to;
        (pegs[smallest] == from).then_some(1)
    }
}
