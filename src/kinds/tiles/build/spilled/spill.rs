//! What the steps of a spilled build share: above all, its parts and the ranks that own them.

use std::ops::Range;

use super::super::graph::Nodes;
use crate::cluster::Cluster;
use crate::jobs::JobContext;
use crate::jobs::scratch::Scratch;

/// About how many bytes of blocks a part has.
pub const PART_BYTES: usize = 2 << 20;
/// A small table has smaller parts, so that there are so many.
pub const FEWEST_PARTS: usize = 64;

pub struct Spill<'a> {
    pub nodes: &'a Nodes,
    pub context: &'a JobContext<'a>,
    pub scratch: &'a Scratch,
    pub cluster: &'a dyn Cluster,
    /// Every part's sets. They do not depend on the threads, so neither do the checkpoints.
    pub ranges: Vec<Range<usize>>,
    /// Each rank's first part, and last the count of parts.
    bounds: Vec<usize>,
}

impl<'a> Spill<'a> {
    /// Cuts the sets into parts, and gives each rank about as many nodes.
    pub fn new(nodes: &'a Nodes, context: &'a JobContext<'a>, scratch: &'a Scratch, cluster: &'a dyn Cluster) -> Self {
        let node_count = nodes.nodes_before(nodes.all_sets().end);
        let ranges = nodes.cut(FEWEST_PARTS.max(node_count * nodes.shape.bytes() / PART_BYTES), usize::MAX);
        let mut bounds = Vec::new();
        for rank in 0..=cluster.size() {
            bounds.push(
                ranges.partition_point(|sets| nodes.nodes_before(sets.start) * cluster.size() < node_count * rank),
            );
        }
        Self { nodes, context, scratch, cluster, ranges, bounds }
    }

    /// The numbers of this rank's parts.
    pub fn own(&self) -> Range<usize> {
        self.bounds[self.cluster.rank()]..self.bounds[self.cluster.rank() + 1]
    }

    /// Each rank's parts, as ranges of sets.
    pub fn ranges_by_rank(&self) -> Vec<&[Range<usize>]> {
        self.bounds.windows(2).map(|rank| &self.ranges[rank[0]..rank[1]]).collect()
    }
}
