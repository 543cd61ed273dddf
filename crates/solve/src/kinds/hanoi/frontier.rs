//! Frontier A* (paper, 5.2.3): only open nodes are stored, each with the moves that lead to closed ones.
//!
//! The path is recovered by divide and conquer. A node that is expanded at every 16th depth is kept
//! as a *relay*, and the stretches between the solution's relays are searched again.
//!
//! With an inconsistent heuristic a closed node may have to be opened again, so then they are kept.

use std::collections::BTreeMap;

use pdbforge_core::hanoi::State;

use super::graph::Graph;
use super::nodes::{Node, Nodes};
use crate::pool::Pool;
use crate::{Effort, Outcome};

const RELAY_EVERY: u32 = 16;
/// Nodes that tie are expanded in batches, whose children are valued on all threads. A batch has one
/// node for every so many expanded before, which bounds the waste before the goal is seen.
const BATCH_SHARE: u64 = 4096;
const LARGEST_BATCH: u64 = 2048;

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
        let (start, clock) = (self.graph.node(start), effort.start());
        let mut outcome = Outcome::new((self.estimate)(start));
        let Some(mut nodes) = Nodes::with_slots(64) else { return outcome };
        let slot = nodes.find(start);
        nodes.insert(slot, start, 1, 0, 0);
        // By f and then h, so that ties go to the smaller h.
        let mut open = BTreeMap::from([((outcome.h, outcome.h), vec![start])]);
        let (mut relays, mut children, mut fresh, mut values) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut pool = Pool::new(effort);

        for round in 0_u64.. {
            let Some(mut best) = open.first_entry() else { break };
            let ((f, h), bucket) = (*best.key(), best.get_mut());
            let size = if self.plain { 1 } else { (1 + outcome.expanded / BATCH_SHARE).min(LARGEST_BATCH) as usize };
            let (mut batch, g) = (bucket.split_off(bucket.len().saturating_sub(size)), f - h);
            if bucket.is_empty() {
                best.remove();
            }
            outcome.lower_bound = outcome.lower_bound.max(f);

            // A node whose path has been shortened since is in a better bucket too, and is done with.
            nodes.warm(batch.iter().copied());
            batch.retain(|&state| {
                let slot = nodes.find(state);
                nodes.at(slot).depth == g + 1
            });
            for &state in &batch {
                let slot = nodes.find(state);
                let Node { used, mut relay, .. } = *nodes.at(slot);
                if g % RELAY_EVERY == 0 {
                    relays.push((state, relay));
                    relay = relays.len() as u32 - 1;
                }
                if (self.is_goal)(state) {
                    return Outcome { moves: Some(self.path(state, g, relay, &relays)), lower_bound: g, ..outcome };
                }
                outcome.expanded += 1;
                self.graph.expand(state, used, |child, back| children.push((child, back, relay)));
            }
            outcome.generated += children.len() as u64;
            let allowed = |bytes| {
                relays.len() < 1 << 31 && effort.allows((bytes + relays.capacity() * size_of::<(State, u32)>()) as u64)
            };
            if nodes.reserve(children.len(), allowed).is_none() || (round % 64 == 0 && clock.expired()) {
                break;
            }

            nodes.warm(children.iter().map(|&(child, ..)| child));
            for (child, back, relay) in children.drain(..) {
                let slot = nodes.find(child);
                let node = nodes.at(slot);
                if node.depth == 0 {
                    nodes.insert(slot, child, g + 2, back, relay);
                    fresh.push((child, slot));
                } else if g + 2 < node.depth {
                    (node.depth, node.relay, node.used) =
                        (g + 2, relay, back | if self.consistent { node.used } else { 0 });
                    open.entry((g + 1 + node.h, node.h)).or_default().push(child);
                } else if self.consistent {
                    node.used |= back;
                }
            }
            pool.map_into(&fresh, &mut values, |&(state, _)| (self.estimate)(state));
            for ((state, slot), h) in fresh.drain(..).zip(values.drain(..)) {
                nodes.at(slot).h = h;
                open.entry((g + 1 + h, h)).or_default().push(state);
            }
            batch.into_iter().filter(|_| self.consistent).for_each(|state| nodes.remove(state));
        }
        outcome
    }

    /// The nodes after the start on the way to `end`, which is `length` moves from it.
    fn path(&self, end: State, length: u32, relay: u32, relays: &[(State, u32)]) -> Vec<State> {
        let numbers = std::iter::successors(Some(relay), |&number| (number != 0).then(|| relays[number as usize].1));
        let mut stops: Vec<State> = [end].into_iter().chain(numbers.map(|number| relays[number as usize].0)).collect();
        stops.reverse();
        let mut path = Vec::new();
        for stretch in stops.windows(2) {
            self.graph.connect(stretch[0], stretch[1], RELAY_EVERY.min(length - path.len() as u32), &mut path);
        }
        path
    }
}
