//! Searches one subtree depth first, a batch of nodes at a time.

use pdbforge_core::permutation::State;

use super::level::{Counts, Level, Scratch, path_up, refill};
use super::rules::Rules;

/// The batches between two calls of `must_stop`.
const BATCHES_PER_QUESTION: u64 = 64;

pub enum Ending {
    Exhausted,
    /// With the path from the goal up to the subtree's root.
    Solved(Vec<[u8; 2]>),
    Stopped,
}

/// What one thread keeps from subtree to subtree.
#[derive(Default)]
pub struct Worker<const WORDS: usize> {
    levels: Vec<Level<WORDS>>,
    /// The level that is being searched.
    depth: usize,
    /// The level at which nodes are solutions.
    length: usize,
    scratch: Scratch,
    batches: u64,
    pub counts: Counts,
}

impl<const WORDS: usize> Worker<WORDS> {
    /// Starts at a node of `roots`, from which a solution has `left` moves.
    pub fn start_below(&mut self, rules: &Rules<'_, WORDS>, roots: &Level<WORDS>, root: u32, left: u32) {
        self.restart(left);
        self.levels[0].copy_node(rules, roots, root);
    }

    /// Starts at a state.
    pub fn start(&mut self, rules: &Rules<'_, WORDS>, state: &State, left: u32) {
        self.restart(left);
        self.levels[0].start(rules, state, left, &mut self.scratch);
    }

    fn restart(&mut self, left: u32) {
        self.depth = 0;
        self.length = left as usize;
        self.levels.resize_with(self.levels.len().max(self.length + 1), Level::default);
    }

    /// Resumes the search, as far as the next solution.
    pub fn search(&mut self, rules: &Rules<'_, WORDS>, must_stop: impl Fn(Counts) -> bool) -> Ending {
        loop {
            while self.levels[self.depth].is_exhausted() {
                let Some(above) = self.depth.checked_sub(1) else { return Ending::Exhausted };
                self.depth = above;
            }
            if self.depth == self.length {
                let level = &mut self.levels[self.depth];
                let solved = level.alive[level.expanded];
                level.expanded += 1;
                return Ending::Solved(path_up(&self.levels[..=self.depth], solved));
            }
            self.batches += 1;
            if self.batches.is_multiple_of(BATCHES_PER_QUESTION) && must_stop(self.counts) {
                return Ending::Stopped;
            }
            self.depth += 1;
            let (above, below) = self.levels.split_at_mut(self.depth);
            let left = (self.length - self.depth) as u32;
            let wanted = rules.pace.batch(self.counts.generated);
            self.counts += refill(&mut below[0], &mut above[self.depth - 1], rules, left, wanted, &mut self.scratch);
        }
    }
}
