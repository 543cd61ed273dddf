//! What a search tells its checkpoint, and learns from it.
//!
//! A record holds no search's state, only facts: that some subtrees of an iteration have no solution, or that a search
//! has ended. A resumed search starts over, and cuts each iteration as it did before, but skips the subtrees that are done.
//! So any subset of a record's facts is as sound as all of them.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use pdbforge_core::Id;

/// The facts of one search: that of one start and one goal, with one heuristic.
pub trait Record: Debug + Send + Sync + RefUnwindSafe {
    /// What earlier runs have reported of an iteration. Its key stands for its bound, its rules for pruning, and its
    /// subtrees in their order.
    fn reports(&self, iteration: Id) -> Vec<Report>;

    /// Keeps a report of this run.
    fn add_report(&self, iteration: Id, report: &Report);

    /// How an earlier run has ended, if it found a solution.
    fn ending(&self) -> Option<Ending>;

    /// Keeps the solution that this run has found.
    fn set_ending(&self, ending: &Ending);
}

/// Subtrees that one searcher has finished.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// Those subtrees.
    pub done: Vec<Done>,
    /// The nodes that the searcher has generated since its last report.
    pub generated: u64,
    /// Those that it has expanded.
    pub expanded: u64,
    /// No cost in those subtrees lies between the iteration's bound and this.
    pub next_bound: u32,
}

impl Default for Report {
    fn default() -> Self {
        Self { done: Vec::new(), generated: 0, expanded: 0, next_bound: u32::MAX }
    }
}

/// A subtree that holds no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Done {
    /// Its number in the schedule.
    pub subtree: usize,
    /// What orders the subtrees of the next iteration: the least estimate within it, or its size.
    pub promise: u64,
}

/// An optimal solution, and the nodes that it took.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ending {
    /// From the start to the goal.
    pub moves: Vec<u8>,
    /// The bound of the last iteration.
    pub lower_bound: u32,
    /// The nodes whose estimates were computed.
    pub generated: u64,
    /// The nodes whose children were generated.
    pub expanded: u64,
}

/// The key of an iteration. `rules` stands for its rules for pruning, and each of `paths` for a subtree.
pub(crate) fn key_of<'a>(bound: u32, rules: usize, paths: impl Iterator<Item = &'a [u8]>) -> Id {
    let mut bytes = [u64::from(bound), rules as u64].map(u64::to_le_bytes).concat();
    for path in paths {
        bytes.extend((path.len() as u32).to_le_bytes());
        bytes.extend(path);
    }
    Id::of(&bytes)
}
