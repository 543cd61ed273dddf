//! The part of IDA*'s tree that one thread holds, level by level.
//!
//! A depth-first search would wait for memory at each node. This one expands a few dozen nodes of a level at a time, and
//! looks all their children up together. The children that are within the bound become the next level.

use std::ops::ControlFlow;

use pdbforge_kernel::{Avx2, Kernel};
use pdbforge_rules::Pruning;

use super::bounds::CutOffs;
use super::shuffles::VECTOR;
use super::space::{Space, Step, UNSOLVABLE, add};
use crate::schedule::Findings;

/// The rule of the start, which no move has led to.
const NO_RULE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    /// From the start.
    cost: u32,
    /// Its parent's number within the level above.
    parent: u32,
    rule: u32,
}

#[derive(Clone, Default)]
struct Level {
    nodes: Vec<Node>,
    /// One for each node, end to end. More bytes may follow them.
    states: Vec<u8>,
    /// How many of the nodes have been expanded.
    expanded: usize,
}

/// A solved state that an expansion has reached.
pub struct Arrival {
    pub cost: u32,
    pub steps: Vec<Step>,
}

pub struct Tree<'a> {
    space: &'a Space<'a>,
    pruning: &'a Pruning,
    vectors: Option<Avx2>,
    width: usize,
    /// The first `depth` are in use, and the rest keep their memory for later.
    levels: Vec<Level>,
    depth: usize,
    /// For each child of the expansion in hand: the highest estimate that keeps it within the bound, and its estimate.
    limits: Vec<u32>,
    estimates: Vec<u32>,
    /// The numbers of those that are within the bound.
    within: Vec<usize>,
    pub findings: Findings,
    /// They are counted only if the next bound depends on them.
    pub cut_offs: Option<CutOffs>,
}

impl<'a> Tree<'a> {
    /// The tree that has only the start.
    pub fn new(space: &'a Space<'a>, pruning: &'a Pruning, kernel: Kernel, start: &[u8]) -> Self {
        let root =
            Level { nodes: vec![Node { cost: 0, parent: 0, rule: NO_RULE }], states: start.to_vec(), expanded: 0 };
        Self {
            space,
            pruning,
            vectors: Avx2::of(kernel),
            width: start.len(),
            levels: vec![root],
            depth: 1,
            limits: Vec::new(),
            estimates: Vec::new(),
            within: Vec::new(),
            findings: Findings::default(),
            cut_offs: None,
        }
    }

    /// Makes this tree the path to one node of another's last level. Only that node is left to expand.
    pub fn go_to(&mut self, trunk: &Self, mut number: usize) {
        self.depth = trunk.depth;
        self.levels.resize_with(self.levels.len().max(self.depth), Level::default);
        for depth in (0..trunk.depth).rev() {
            let node = trunk.levels[depth].nodes[number];
            let level = &mut self.levels[depth];
            level.nodes.clear();
            level.nodes.push(Node { parent: 0, ..node });
            level.states.clear();
            level.states.extend_from_slice(trunk.state(depth, number));
            level.expanded = usize::from(depth + 1 < trunk.depth);
            number = node.parent as usize;
        }
    }

    /// The numbers of the last level's nodes, those with the least estimates first. A solution is likeliest to lie below those.
    pub fn leaves_by_estimate(&self) -> Vec<usize> {
        let last = &self.levels[self.depth - 1];
        let mut estimates = Vec::new();
        self.space.estimate_within(
            &last.states[..last.nodes.len() * self.width],
            &vec![u32::MAX; last.nodes.len()],
            &mut estimates,
        );
        let mut numbers: Vec<usize> = (0..last.nodes.len()).collect();
        numbers.sort_by_key(|&number| estimates[number]);
        numbers
    }

    /// The count of its levels.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The count of the nodes of the last level that have not been expanded.
    pub fn leaves(&self) -> usize {
        let last = &self.levels[self.depth - 1];
        last.nodes.len() - last.expanded
    }

    /// Drops the last levels while they have no node to expand. Returns whether any such node is left.
    pub fn backtrack(&mut self) -> bool {
        while self.depth > 1 && self.leaves() == 0 {
            self.depth -= 1;
        }
        self.leaves() > 0
    }

    pub fn bytes(&self) -> u64 {
        let of_level = |level: &Level| level.states.capacity() + level.nodes.capacity() * size_of::<Node>();
        self.levels.iter().map(of_level).sum::<usize>() as u64
    }

    #[inline(always)]
    fn state(&self, depth: usize, number: usize) -> &[u8] {
        &self.levels[depth].states[number * self.width..][..self.width]
    }

    /// Expands nodes of the last level until they have so many children, and adds a level of those that are within the
    /// bound. Solved children are not added; it returns the first of the cheapest.
    pub fn expand(&mut self, children: usize, bound: u32) -> Option<Arrival> {
        if self.levels.len() == self.depth {
            self.levels.push(Level::default());
        }
        let mut next = std::mem::take(&mut self.levels[self.depth]);
        next.nodes.clear();
        next.expanded = 0;
        match self.vectors {
            Some(vectors) => vectors.run(
                #[inline(always)]
                || self.fill(&mut next, children, Some(vectors)),
            ),
            None => self.fill(&mut next, children, None),
        }
        self.findings.generated += next.nodes.len() as u64;

        self.limits.clear();
        self.limits.extend(next.nodes.iter().map(|node| bound.saturating_sub(node.cost)));
        self.space.estimate_within(&next.states[..next.nodes.len() * self.width], &self.limits, &mut self.estimates);
        let arrival = self.keep_within(bound, &mut next);
        self.levels[self.depth] = next;
        self.depth += 1;
        arrival
    }

    /// Expands nodes of the last level until `next` has so many children.
    #[inline(always)]
    fn fill(&mut self, next: &mut Level, children: usize, vectors: Option<Avx2>) {
        let last = &self.levels[self.depth - 1];
        let mut parent = last.expanded;
        while parent < last.nodes.len() && next.nodes.len() < children {
            self.add_children(last, parent, next, vectors);
            parent += 1;
        }
        self.findings.expanded += (parent - last.expanded) as u64;
        self.levels[self.depth - 1].expanded = parent;
    }

    #[inline(always)]
    fn add_children(&self, last: &Level, parent: usize, next: &mut Level, vectors: Option<Avx2>) {
        let Space { moves, shuffles, .. } = self.space;
        let node = last.nodes[parent];
        let padded = &last.states[parent * self.width..];
        let state = &padded[..self.width];
        let allowed = if node.rule == NO_RULE { moves.all() } else { self.pruning.after(node.rule as usize) };
        moves.for_each_rule(
            state,
            allowed,
            #[inline(always)]
            |rule| {
                let step_cost = moves.costs()[rule].at(state);
                let child_node = Node { cost: add(node.cost, step_cost), parent: parent as u32, rule: rule as u32 };
                if step_cost == 0 || !self.pruning.is_complete {
                    self.add_outcomes(state, child_node, next);
                } else if let (Some(vectors), Some(shuffle), Some(&padded)) =
                    (vectors, &shuffles[rule], padded.first_chunk())
                {
                    next.push(child_node, self.width)[..VECTOR].copy_from_slice(&shuffle.child(vectors, padded));
                } else {
                    let child = &mut next.push(child_node, self.width)[..self.width];
                    child.copy_from_slice(state);
                    moves.actions()[rule].first_outcome(state, child);
                }
            },
        );
    }

    /// Adds each outcome of a child's rule that closes no cycle.
    #[inline(never)]
    fn add_outcomes(&self, state: &[u8], child_node: Node, next: &mut Level) {
        let action = &self.space.moves.actions()[child_node.rule as usize];
        let _ = action.try_outcomes(state, &mut vec![0; self.width], |child| {
            if !self.closes_cycle(child, child_node) {
                next.push(child_node, self.width)[..self.width].copy_from_slice(child);
            }
            ControlFlow::<()>::Continue(())
        });
    }

    /// Whether a child is its parent, its grandparent, or an ancestor from which it has come at no cost. A search that
    /// followed such a cycle of no cost would never end.
    fn closes_cycle(&self, child: &[u8], child_node: Node) -> bool {
        let mut number = child_node.parent as usize;
        for depth in (0..self.depth).rev() {
            let ancestor = self.levels[depth].nodes[number];
            if depth + 2 < self.depth && ancestor.cost < child_node.cost {
                return false;
            }
            if self.state(depth, number) == child {
                return true;
            }
            number = ancestor.parent as usize;
        }
        false
    }

    /// Removes the children that exceed the bound, and those that are solved.
    #[inline(always)]
    fn keep_within(&mut self, bound: u32, next: &mut Level) -> Option<Arrival> {
        let width = self.width;
        let mut arrival: Option<Arrival> = None;
        // Whether a child is within the bound is hard to predict, so that is settled first, without a branch.
        self.within.resize(next.nodes.len(), 0);
        let mut count = 0;
        let mut next_bound = self.findings.next_bound;
        for (number, (node, &estimate)) in next.nodes.iter().zip(&self.estimates).enumerate() {
            let total = if estimate == UNSOLVABLE { UNSOLVABLE } else { add(node.cost, estimate) };
            next_bound = next_bound.min(std::hint::select_unpredictable(total > bound, total, UNSOLVABLE));
            self.within[count] = number;
            count += usize::from(total <= bound);
        }
        self.findings.next_bound = next_bound;
        self.count_cut_offs(bound, &next.nodes);

        let mut kept = 0;
        for &number in &self.within[..count] {
            let node = next.nodes[number];
            let state = number * width..(number + 1) * width;
            if self.estimates[number] != 0 || !self.space.goals.contains(&next.states[state.clone()]) {
                next.nodes[kept] = node;
                next.states.copy_within(state, kept * width);
                kept += 1;
            } else if arrival.as_ref().is_none_or(|known| node.cost < known.cost) {
                arrival = Some(Arrival { cost: node.cost, steps: self.steps_to(node, &next.states[state]) });
            }
        }
        next.nodes.truncate(kept);
        arrival
    }

    fn count_cut_offs(&mut self, bound: u32, children: &[Node]) {
        let Some(cut_offs) = &mut self.cut_offs else { return };
        for (node, &estimate) in children.iter().zip(&self.estimates) {
            let total = add(node.cost, estimate);
            if total > bound && estimate != UNSOLVABLE {
                cut_offs.add(total - bound);
            }
        }
    }

    /// The path to a child of the last level.
    fn steps_to(&self, child: Node, state: &[u8]) -> Vec<Step> {
        let mut steps = vec![Step { rule: child.rule as usize, state: state.to_vec() }];
        let mut number = child.parent as usize;
        for depth in (1..self.depth).rev() {
            let node = self.levels[depth].nodes[number];
            steps.push(Step { rule: node.rule as usize, state: self.state(depth, number).to_vec() });
            number = node.parent as usize;
        }
        steps.reverse();
        steps
    }
}

impl Level {
    /// Adds a node, and returns the room for its state, which is at least a vector long.
    #[inline(always)]
    fn push(&mut self, node: Node, width: usize) -> &mut [u8] {
        let start = self.nodes.len() * width;
        let room = width.max(VECTOR);
        if self.states.len() < start + room {
            self.states.resize(2 * start + room, 0);
        }
        self.nodes.push(node);
        &mut self.states[start..][..room]
    }
}
