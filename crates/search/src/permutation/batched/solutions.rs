//! The solutions of one length, one after another. They grow only at the front, so they come in dictionary order.

use pdbforge_core::Kernel;
use pdbforge_core::permutation::{Heuristic, Puzzle, State};

use super::level::Counts;
use super::rules::Rules;
use super::worker::{Ending, Worker};

pub enum Step {
    Solution(Vec<usize>),
    Exhausted,
    Stopped,
}

pub struct Solutions<'a, const WORDS: usize> {
    rules: Rules<'a, WORDS>,
    worker: Worker<WORDS>,
}

impl<'a, const WORDS: usize> Solutions<'a, WORDS> {
    /// It leaves out the solutions that contain a `needless` sequence.
    pub fn new(puzzle: &'a Puzzle, heuristic: Option<&'a Heuristic>, needless: &[Vec<u8>], kernel: Kernel) -> Self {
        let mut rules = Rules::new(puzzle, heuristic, kernel);
        rules.forbid(needless);
        rules.grows_at_back = false;
        Self { rules, worker: Worker::default() }
    }

    pub fn start(&mut self, state: &State, length: u32) {
        self.worker.start(&self.rules, state, length);
    }

    /// Now and then `must_stop` is told how many nodes it has generated.
    pub fn next(&mut self, must_stop: impl Fn(u64) -> bool) -> Step {
        match self.worker.search(&self.rules, |counts| must_stop(counts.generated)) {
            Ending::Solved(path_up) => Step::Solution(path_up.iter().rev().map(|&[_, step]| step.into()).collect()),
            Ending::Exhausted => Step::Exhausted,
            Ending::Stopped => Step::Stopped,
        }
    }

    /// The nodes of all its searches so far.
    pub fn counts(&self) -> Counts {
        self.worker.counts
    }
}
