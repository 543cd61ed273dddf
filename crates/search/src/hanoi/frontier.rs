//! Frontier A* (paper, 5.2.3): only open nodes are stored, each with the moves that lead to closed ones.
//!
//! The path is recovered by divide and conquer. A node that is expanded at every 16th depth is kept
//! as a *relay*, and the stretches between the solution's relays are searched again.
//!
//! With an inconsistent heuristic a closed node may have to be opened again, so then they are kept.

use std::collections::BTreeMap;

use pdbforge_core::hanoi::State;

use super::graph::{Graph, Pairs};
use super::nodes::{Node, Nodes};
use crate::pool::Pool;
use crate::{Clock, Effort, Outcome};

const RELAY_EVERY: u32 = 16;
/// Nodes that tie are expanded in batches, whose children are looked up on all threads. A batch has
/// `expanded / BATCH_SHARE` nodes, so the work that is wasted after the goal is generated is at most that share.
const BATCH_SHARE: u64 = 4096;
const LARGEST_BATCH: u64 = 2048;
const FIRST_SLOTS: usize = 64;
/// The relays' numbers, with those of one more batch, must fit in 32 bits.
const MOST_RELAYS: usize = 1 << 31;
const BATCHES_BETWEEN_CLOCK_CHECKS: u64 = 64;

/// The order of open nodes: by f and then h, so that ties go to the smaller h.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    f: u32,
    h: u32,
}

/// The states that wait to be expanded.
#[derive(Default)]
struct Open(BTreeMap<Cost, Vec<State>>);

impl Open {
    #[inline]
    fn push(&mut self, state: State, g: u32, h: u32) {
        self.0.entry(Cost { f: g + h, h }).or_default().push(state);
    }

    /// Removes up to `size` states that have the least cost, the latest first.
    fn pop_batch(&mut self, size: usize) -> Option<(Cost, Vec<State>)> {
        let mut best = self.0.first_entry()?;
        let cost = *best.key();
        let bucket = best.get_mut();
        let batch = bucket.split_off(bucket.len().saturating_sub(size));
        if bucket.is_empty() {
            best.remove();
        }
        Some((cost, batch))
    }
}

/// A kept node. The first is the start.
struct Relay {
    state: State,
    /// The number of the relay before it on its path.
    previous: u32,
}

struct Child {
    state: State,
    /// The moves that lead back to its parent.
    back: Pairs,
    /// The last relay on its path.
    relay: u32,
}

/// A node that has just been stored, and has no estimate yet.
struct Fresh {
    state: State,
    slot: usize,
}

pub(super) struct Search<'a, Estimate, IsGoal> {
    pub graph: Graph<'a>,
    pub estimate: Estimate,
    pub consistent: bool,
    pub is_goal: IsGoal,
    /// Whether to expand one node at a time.
    pub plain: bool,
}

impl<Estimate: Fn(State) -> u32 + Sync, IsGoal: Fn(State) -> bool + Sync> Search<'_, Estimate, IsGoal> {
    /// The outcome has the nodes after the start, in place of moves.
    pub fn run(&self, start: State, effort: &Effort) -> Outcome<State> {
        let start = self.graph.node(start);
        let clock = Clock::start(effort);
        let mut outcome = Outcome::new((self.estimate)(start));
        let Some(mut nodes) = Nodes::with_slots(FIRST_SLOTS) else { return outcome };
        let slot = nodes.find(start);
        nodes.insert(slot, start, 1, 0, 0);
        let mut open = Open::default();
        open.push(start, 0, outcome.h);
        let mut relays = Vec::new();
        let mut children = Vec::new();
        let mut fresh = Vec::new();
        let mut values = Vec::new();
        let mut pool = Pool::new(effort);

        for round in 0_u64.. {
            let Some((cost, mut batch)) = open.pop_batch(self.batch_size(outcome.expanded)) else { break };
            let g = cost.f - cost.h;
            outcome.lower_bound = outcome.lower_bound.max(cost.f);
            if effort.is_content_with(&outcome) {
                break;
            }

            drop_outdated(&mut batch, g, &mut nodes);
            for &state in &batch {
                let slot = nodes.find(state);
                let Node { used, mut relay, .. } = *nodes.at(slot);
                if g % RELAY_EVERY == 0 {
                    relays.push(Relay { state, previous: relay });
                    relay = relays.len() as u32 - 1;
                }
                if (self.is_goal)(state) {
                    return Outcome { moves: Some(self.path(state, g, relay, &relays)), lower_bound: g, ..outcome };
                }
                outcome.expanded += 1;
                self.graph.expand(state, used, |state, back| children.push(Child { state, back, relay }));
            }
            outcome.generated += children.len() as u64;

            let relay_bytes = relays.capacity() * size_of::<Relay>();
            let allowed = |bytes| relays.len() < MOST_RELAYS && effort.allows((bytes + relay_bytes) as u64);
            let has_room = nodes.reserve(children.len(), allowed).is_some();
            if !has_room || (round % BATCHES_BETWEEN_CLOCK_CHECKS == 0 && clock.expired()) {
                break;
            }

            nodes.prefetch(children.iter().map(|child| child.state));
            for child in children.drain(..) {
                self.store(child, g + 1, &mut nodes, &mut open, &mut fresh);
            }
            pool.map_into(&fresh, &mut values, |node| (self.estimate)(node.state));
            for (Fresh { state, slot }, h) in fresh.drain(..).zip(values.drain(..)) {
                nodes.at(slot).h = h;
                open.push(state, g + 1, h);
            }
            if self.consistent {
                for state in batch {
                    nodes.remove(state);
                }
            }
        }
        outcome
    }

    fn batch_size(&self, expanded: u64) -> usize {
        if self.plain { 1 } else { (1 + expanded / BATCH_SHARE).min(LARGEST_BATCH) as usize }
    }

    /// Stores a child that is `g` moves from the start, or brings its node up to date.
    #[inline(always)]
    fn store(&self, child: Child, g: u32, nodes: &mut Nodes, open: &mut Open, fresh: &mut Vec<Fresh>) {
        let Child { state, back, relay } = child;
        let depth = g + 1;
        let slot = nodes.find(state);
        let node = nodes.at(slot);
        if node.depth == 0 {
            nodes.insert(slot, state, depth, back, relay);
            fresh.push(Fresh { state, slot });
        } else if depth < node.depth {
            node.depth = depth;
            node.relay = relay;
            node.used = if self.consistent { node.used | back } else { back };
            open.push(state, g, node.h);
        } else if self.consistent {
            node.used |= back;
        }
    }

    /// The nodes after the start on the way to `end`, which is `length` moves from it.
    fn path(&self, end: State, length: u32, mut relay: u32, relays: &[Relay]) -> Vec<State> {
        let mut stops = vec![end, relays[relay as usize].state];
        while relay != 0 {
            relay = relays[relay as usize].previous;
            stops.push(relays[relay as usize].state);
        }
        stops.reverse();
        let mut path = Vec::new();
        for stretch in stops.windows(2) {
            self.graph.connect(stretch[0], stretch[1], RELAY_EVERY.min(length - path.len() as u32), &mut path);
        }
        path
    }
}

/// Keeps the states that are still `g` moves from the start. A state whose path has been shortened since
/// it was added here was also added to a better bucket, and has been expanded from there.
#[inline(always)]
fn drop_outdated(batch: &mut Vec<State>, g: u32, nodes: &mut Nodes) {
    nodes.prefetch(batch.iter().copied());
    batch.retain(|&state| {
        let slot = nodes.find(state);
        nodes.at(slot).depth == g + 1
    });
}
