//! A*, on one thread. It reopens a state that it reaches more cheaply, so it is optimal with any admissible heuristic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pdbforge_rules::StateSet;

use super::space::{Space, Step, TOO_COSTLY, UNSOLVABLE, add};
use crate::effort::{Clock, Effort, Outcome};

const EXPANSIONS_BETWEEN_CLOCK_CHECKS: u64 = 64;

/// The cheapest known way to a state.
#[derive(Clone, Copy)]
struct Node {
    cost: u32,
    parent: u32,
}

/// Those with the least estimated total come first. Of these, the nearest to a goal do, and then the newest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Open {
    total: Reverse<u32>,
    cost: u32,
    state: u32,
}

struct Search<'a> {
    space: &'a Space<'a>,
    effort: &'a Effort,
    states: StateSet,
    /// One for each state. The start is the first.
    nodes: Vec<Node>,
    open: BinaryHeap<Open>,
    /// The states that the latest expansion has reached more cheaply than before: their numbers, and their bytes.
    improved: Vec<u32>,
    improved_states: Vec<u8>,
    limits: Vec<u32>,
    estimates: Vec<u32>,
}

/// Raises the outcome's bound until it has a solution, or until a limit ends the search.
pub fn search(space: &Space<'_>, start: &[u8], effort: &Effort, clock: Clock<'_>, outcome: &mut Outcome<Step>) {
    let mut search = Search::new(space, effort, start, outcome.h);
    let mut parent = start.to_vec();
    let mut child = start.to_vec();
    while let Some(Open { total: Reverse(total), cost, state }) = search.open.pop() {
        if cost > search.nodes[state as usize].cost {
            continue;
        }
        outcome.lower_bound = outcome.lower_bound.max(total);
        parent.copy_from_slice(search.states.get(state));
        if total < TOO_COSTLY && total == cost && space.goals.contains(&parent) {
            outcome.moves = Some(search.path_to(state));
            return;
        }
        let checks_clock = outcome.expanded.is_multiple_of(EXPANSIONS_BETWEEN_CLOCK_CHECKS);
        if total >= TOO_COSTLY || effort.is_content_with(outcome) || (checks_clock && clock.expired()) {
            return;
        }

        outcome.expanded += 1;
        let mut is_full = false;
        space.moves.for_each(&parent, &mut child, |_, child, step_cost| {
            outcome.generated += 1;
            is_full = is_full || !search.has_room();
            if !is_full {
                search.reach(child, Node { cost: add(cost, step_cost), parent: state });
            }
        });
        if is_full {
            return;
        }
        search.open_improved();
    }
    outcome.lower_bound = UNSOLVABLE;
}

impl<'a> Search<'a> {
    fn new(space: &'a Space<'a>, effort: &'a Effort, start: &[u8], h: u32) -> Self {
        let mut states = StateSet::new(start.len());
        states.insert(start);
        Self {
            space,
            effort,
            states,
            nodes: vec![Node { cost: 0, parent: 0 }],
            open: BinaryHeap::from([Open { total: Reverse(h), cost: 0, state: 0 }]),
            improved: Vec::new(),
            improved_states: Vec::new(),
            limits: Vec::new(),
            estimates: Vec::new(),
        }
    }

    /// A list that grows may be held twice for a moment.
    fn has_room(&self) -> bool {
        let of_states = self.nodes.len() as u64 * StateSet::bytes_per_state(self.space.system.width());
        let of_lists = size_of_val(&self.nodes[..]) + size_of_val(self.open.as_slice()) + self.improved_states.len();
        self.nodes.len() < StateSet::MOST_STATES && self.effort.allows(of_states + 2 * of_lists as u64)
    }

    fn reach(&mut self, state: &[u8], node: Node) {
        let (number, is_new) = self.states.insert(state);
        if is_new {
            self.nodes.push(node);
        } else if node.cost < self.nodes[number as usize].cost {
            self.nodes[number as usize] = node;
        } else {
            return;
        }
        self.improved.push(number);
        self.improved_states.extend_from_slice(state);
    }

    fn open_improved(&mut self) {
        self.limits.resize(self.improved.len(), u32::MAX);
        self.space.estimate_within(&self.improved_states, &self.limits, &mut self.estimates);
        for (&state, &estimate) in self.improved.iter().zip(&self.estimates) {
            if estimate != UNSOLVABLE {
                let cost = self.nodes[state as usize].cost;
                self.open.push(Open { total: Reverse(add(cost, estimate)), cost, state });
            }
        }
        self.improved.clear();
        self.improved_states.clear();
    }

    /// Each step is the cheapest move from a state's parent to it.
    fn path_to(&self, mut state: u32) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut child = vec![0; self.space.system.width()];
        while state != 0 {
            let parent = self.nodes[state as usize].parent;
            let wanted = self.states.get(state);
            let mut cheapest = (u32::MAX, 0);
            self.space.moves.for_each(self.states.get(parent), &mut child, |rule, child, cost| {
                if child == wanted {
                    cheapest = cheapest.min((cost, rule));
                }
            });
            steps.push(Step { rule: cheapest.1, state: wanted.to_vec() });
            state = parent;
        }
        steps.reverse();
        steps
    }
}
