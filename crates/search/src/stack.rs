//! What IDA* needs of a stack whose nodes are expanded many at a time: in vector lanes, or on a GPU.

use crate::ida::Automaton;
use crate::schedule::Findings;

/// Nodes that wait to be expanded, each with the number of its subtree. A subtree's root is given as a `Root`.
pub trait Stack<Root> {
    /// How often the search should look up from it.
    fn pace(&self) -> Pace;

    /// Whether it has enough nodes for a whole batch.
    fn is_full(&self) -> bool;

    /// Whether no node waits.
    fn is_empty(&self) -> bool;

    /// Whether it has lost its nodes. Nothing that it says is then believed.
    fn has_failed(&self) -> bool {
        false
    }

    /// Adds a subtree's root. The automaton is in `state` there.
    fn push(&mut self, root: &Root, moves_left: u32, automaton: &Automaton, state: u32, subtree: usize);

    /// Expands a batch, counts its nodes, and lowers each subtree's `nearest` estimate. Returns the first subtree in
    /// which it found a solution.
    fn expand(&mut self, automaton: &Automaton, findings: &mut Findings, nearest: &mut [u32]) -> Option<usize>;

    /// Brings `nearest` and [`subtrees`](Self::subtrees) up to date, if expanding leaves them behind.
    fn catch_up(&mut self, _nearest: &mut [u32]) {}

    /// Each subtree that has a node on it, once or more.
    fn subtrees(&self) -> &[u32];

    /// Moves the earliest subtrees' nodes to the top, so that they are expanded next.
    fn raise_earliest(&mut self);

    /// Drops the nodes of this subtree and all later ones.
    fn keep_before(&mut self, subtree: usize);
}

/// How a search treats a kind of stack.
pub struct Pace {
    /// The batches between checks of the clock and of the schedule.
    pub batches_per_check: usize,
    /// The batches between reports of the subtrees that are done.
    pub batches_per_report: usize,
    /// Whether each idle thread can search with a stack of its own.
    pub is_one_of_several: bool,
}
