//! How much work the search takes on at once. The numbers were found by timing it.

/// An iteration is cut into subtrees only if the one before generated at least this many nodes.
const NODES_TO_SPLIT: u64 = 2000;
/// Enough subtrees to keep many threads busy.
const ENOUGH_SUBTREES: u64 = 1000;

#[derive(Clone, Copy)]
pub struct Pace {
    /// An iteration wants a subtree for every this many nodes of the one before.
    nodes_per_subtree: u64,
    /// A batch grows by one child for every this many nodes that its thread has generated, up to the largest size.
    nodes_per_further_child: u64,
    largest_batch: u64,
}

impl Pace {
    pub const COLOURED: Self = Self { nodes_per_subtree: 1, nodes_per_further_child: 64, largest_batch: 192 };
    /// A node costs far less with tables of distinct pieces, so it takes more nodes to repay a subtree or a batch.
    pub const DISTINCT: Self = Self { nodes_per_subtree: 500, nodes_per_further_child: 16, largest_batch: 400 };

    /// The fewest subtrees to cut an iteration into, given the nodes that the one before generated.
    pub fn subtrees(self, generated_before: u64) -> usize {
        if generated_before < NODES_TO_SPLIT {
            return 1;
        }
        (generated_before / self.nodes_per_subtree).min(ENOUGH_SUBTREES) as usize
    }

    /// The children to generate at once. The first batches are small, in case they lead straight to a solution.
    pub fn batch(self, generated: u64) -> usize {
        self.largest_batch.min(1 + generated / self.nodes_per_further_child) as usize
    }
}
