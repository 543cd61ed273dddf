//! Searches one subtree depth first, a batch of nodes at a time.

use pdbforge_core::permutation::coloured::Batch;

use super::level::{Counts, Level, path_up, refill};
use super::rules::Rules;

/// The children that are made at once. A subtree starts with fewer, in case it leads straight to a solution.
const LARGEST_BATCH: u64 = 192;
const NODES_PER_FURTHER_CHILD: u64 = 64;
/// The batches between two questions whether to go on.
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
    batch: Batch,
    batches: u64,
    pub counts: Counts,
}

impl<const WORDS: usize> Worker<WORDS> {
    /// Searches below a node of `roots`, which has so many moves `left`.
    pub fn search(
        &mut self,
        rules: &Rules<'_, WORDS>,
        roots: &Level<WORDS>,
        root: u32,
        left: u32,
        must_stop: impl Fn() -> bool,
    ) -> Ending {
        self.levels.resize_with(self.levels.len().max(1), Level::default);
        self.levels[0].copy_node(rules, roots, root);
        let mut depth = 0;
        loop {
            while self.levels[depth].is_exhausted() {
                let Some(above) = depth.checked_sub(1) else { return Ending::Exhausted };
                depth = above;
            }
            if depth == left as usize {
                return Ending::Solved(path_up(&self.levels[..=depth], self.levels[depth].alive[0]));
            }
            self.batches += 1;
            if self.batches.is_multiple_of(BATCHES_PER_QUESTION) && must_stop() {
                return Ending::Stopped;
            }
            depth += 1;
            self.levels.resize_with(self.levels.len().max(depth + 1), Level::default);
            let (above, below) = self.levels.split_at_mut(depth);
            let wanted = LARGEST_BATCH.min(1 + self.counts.generated / NODES_PER_FURTHER_CHILD) as usize;
            self.counts +=
                refill(&mut below[0], &mut above[depth - 1], rules, left - depth as u32, wanted, &mut self.batch);
        }
    }
}
