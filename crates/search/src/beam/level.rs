//! The states of one level of a beam, and the choice of the next level's.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// The move that has made a state.
#[derive(Clone, Copy, Default)]
pub struct Link {
    /// The parent's number in its level.
    pub parent: u32,
    pub rule: u16,
    /// Which of the rule's outcomes it is.
    pub outcome: u16,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub link: Link,
    /// That of the moves from the start.
    pub cost: u32,
    pub rank: f32,
    /// The lowest are kept.
    pub priority: f32,
}

/// Some states, with a node for each.
#[derive(Default)]
pub struct Level {
    /// They lie end to end.
    pub states: Vec<u8>,
    pub nodes: Vec<Node>,
}

impl Level {
    pub fn push(&mut self, state: &[u8], node: Node) {
        self.states.extend_from_slice(state);
        self.nodes.push(node);
    }

    pub fn each(&self) -> impl Iterator<Item = (&[u8], Node)> {
        let width = self.states.len() / self.nodes.len().max(1);
        self.states.chunks(width.max(1)).zip(self.nodes.iter().copied())
    }

    pub fn clear(&mut self) {
        self.states.clear();
        self.nodes.clear();
    }
}

/// Keeps the best of the children that it is offered, but no state that an earlier level has had. States are known by
/// their hashes, which also break ties. A collision can only lose a state.
pub struct Chooser {
    width: usize,
    earlier: FxHashSet<u64>,
    candidates: Level,
    /// The least cost of each candidate.
    costs: FxHashMap<u64, u32>,
    /// The worst of `width` candidates so far, as their [order](order_of) has it.
    threshold: Option<(u32, u64)>,
}

/// The bits of a float that is not negative have its order.
fn order_of(node: Node, hash: u64) -> (u32, u64) {
    (node.priority.to_bits(), hash)
}

impl Chooser {
    /// Its levels have at most `width` states.
    pub fn new(width: usize) -> Self {
        let candidates = Level::default();
        Self { width, earlier: FxHashSet::default(), candidates, costs: FxHashMap::default(), threshold: None }
    }

    /// The count of the states that its levels have had.
    pub fn states_so_far(&self) -> usize {
        self.earlier.len()
    }

    #[inline]
    pub fn offer(&mut self, state: &[u8], node: Node) {
        let hash = FxBuildHasher.hash_one(state);
        if self.threshold.is_some_and(|threshold| order_of(node, hash) >= threshold) || self.earlier.contains(&hash) {
            return;
        }
        let least_cost = self.costs.entry(hash).or_insert(u32::MAX);
        if node.cost < *least_cost {
            *least_cost = node.cost;
            self.candidates.push(state, node);
        }
        if self.candidates.nodes.len() >= 2 * self.width {
            self.keep_best();
        }
    }

    fn keep_best(&mut self) {
        let all = std::mem::take(&mut self.candidates);
        let mut ordered = Vec::with_capacity(all.nodes.len());
        for (state, node) in all.each() {
            let hash = FxBuildHasher.hash_one(state);
            if self.costs[&hash] == node.cost {
                ordered.push((order_of(node, hash), state, node));
            }
        }
        if ordered.len() > self.width {
            let (_, first_dropped, _) = ordered.select_nth_unstable_by_key(self.width, |&(order, ..)| order);
            self.threshold = Some(first_dropped.0);
            ordered.truncate(self.width);
        }
        self.costs.clear();
        for ((_, hash), state, node) in ordered {
            self.costs.insert(hash, node.cost);
            self.candidates.push(state, node);
        }
    }

    /// The best of the children that it has been offered since the last level.
    pub fn take_level(&mut self) -> Level {
        self.keep_best();
        self.threshold = None;
        self.earlier.extend(self.costs.drain().map(|(hash, _)| hash));
        std::mem::take(&mut self.candidates)
    }
}
