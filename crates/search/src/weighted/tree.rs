//! The part of IDA*'s tree that one thread holds, level by level.
//!
//! A depth-first search would wait for memory at each node. This one expands a few dozen nodes of a level at a time, and
//! looks all their children up together. The children that are within the bound become the next level.

use std::ops::ControlFlow;

use pdbforge_rules::Pruning;

use super::bounds::CutOffs;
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
    width: usize,
    /// The first `depth` are in use, and the rest keep their memory for later.
    levels: Vec<Level>,
    depth: usize,
    /// For each child of the expansion in hand: the highest estimate that keeps it within the bound, and its estimate.
    limits: Vec<u32>,
    estimates: Vec<u32>,
    pub findings: Findings,
    pub cut_offs: CutOffs,
}

impl<'a> Tree<'a> {
    /// The tree that has only the start.
    pub fn new(space: &'a Space<'a>, pruning: &'a Pruning, start: &[u8]) -> Self {
        let root =
            Level { nodes: vec![Node { cost: 0, parent: 0, rule: NO_RULE }], states: start.to_vec(), expanded: 0 };
        Self {
            space,
            pruning,
            width: start.len(),
            levels: vec![root],
            depth: 1,
            limits: Vec::new(),
            estimates: Vec::new(),
            findings: Findings::default(),
            cut_offs: CutOffs::default(),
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
        while self.leaves() > 0 && next.nodes.len() < children {
            self.add_children(self.levels[self.depth - 1].expanded, &mut next);
            self.levels[self.depth - 1].expanded += 1;
            self.findings.expanded += 1;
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

    #[inline(always)]
    fn add_children(&self, parent: usize, next: &mut Level) {
        let moves = &self.space.moves;
        let node = self.levels[self.depth - 1].nodes[parent];
        let state = self.state(self.depth - 1, parent);
        let allowed = if node.rule == NO_RULE { moves.all() } else { self.pruning.after(node.rule as usize) };
        moves.for_each_rule(state, allowed, |rule| {
            let action = &moves.actions()[rule];
            let step_cost = moves.costs()[rule].at(state);
            let child_node = Node { cost: add(node.cost, step_cost), parent: parent as u32, rule: rule as u32 };
            if step_cost > 0 && self.pruning.is_complete {
                action.first_outcome(state, next.push(child_node, state));
                return;
            }
            let _ = action.try_outcomes(state, &mut vec![0; self.width], |child| {
                if !self.closes_cycle(child, child_node) {
                    next.push(child_node, child);
                }
                ControlFlow::<()>::Continue(())
            });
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
        let mut kept = 0;
        for (number, &estimate) in self.estimates.iter().enumerate() {
            let node = next.nodes[number];
            let total = add(node.cost, estimate);
            let state = number * width..(number + 1) * width;
            if total > bound {
                if estimate != UNSOLVABLE {
                    self.findings.next_bound = self.findings.next_bound.min(total);
                    self.cut_offs.add(total - bound);
                }
            } else if estimate == 0 && self.space.goals.contains(&next.states[state.clone()]) {
                if arrival.as_ref().is_none_or(|known| node.cost < known.cost) {
                    arrival = Some(Arrival { cost: node.cost, steps: self.steps_to(node, &next.states[state]) });
                }
            } else {
                next.nodes[kept] = node;
                next.states.copy_within(state, kept * width);
                kept += 1;
            }
        }
        next.nodes.truncate(kept);
        arrival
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
    /// Returns the node's own copy of the state.
    #[inline(always)]
    fn push(&mut self, node: Node, state: &[u8]) -> &mut [u8] {
        let start = self.nodes.len() * state.len();
        if self.states.len() < start + state.len() {
            self.states.resize(2 * start + state.len(), 0);
        }
        self.nodes.push(node);
        let copy = &mut self.states[start..][..state.len()];
        copy.copy_from_slice(state);
        copy
    }
}
