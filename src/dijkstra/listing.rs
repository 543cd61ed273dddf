//! Dijkstra's search with a hash table of states, for a space that has no index yet, or is too large for one.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use pdbforge_rules::{Goals, Moves, StateSet, System};

use crate::error::Result;
use crate::parallel::{self, Grain};

/// A batch of states is expanded on all threads, and has at most about so many bytes of predecessors.
const BYTES_PER_BATCH: u64 = 2 << 20;
const FEWEST_STATES_PER_TASK: usize = 64;

/// The search has met more states than it may hold.
pub struct Full;

pub struct Listing {
    backward: Moves,
    width: usize,
    /// Without costs, each move counts as 1. That gives the same states, in fewer and larger levels.
    counts_costs: bool,
    most_states: usize,
    states_per_batch: usize,
    states: StateSet,
    /// The least known cost of each state.
    costs: Vec<u64>,
    /// The states that have not been expanded, by that cost. An entry is stale if its state's cost has fallen since.
    waiting: BTreeMap<u64, Vec<u32>>,
}

/// The states of one cost.
pub struct Level {
    pub cost: u64,
    pub states: Vec<u32>,
}

/// Predecessors that were unknown or dearer when their batch started.
#[derive(Default)]
struct Found {
    states: Vec<u8>,
    costs: Vec<u64>,
}

impl Listing {
    fn bytes_per_state(system: &System) -> u64 {
        StateSet::bytes_per_state(system.width()) + 32
    }

    /// About the most memory that a search of so many states takes.
    pub fn memory(system: &System, states: u64) -> u64 {
        states.saturating_mul(Self::bytes_per_state(system)).saturating_add(2 * BYTES_PER_BATCH)
    }

    /// How many states a search can hold in so much memory.
    pub fn capacity(system: &System, memory: u64) -> usize {
        let states = memory.saturating_sub(2 * BYTES_PER_BATCH) / Self::bytes_per_state(system);
        states.min(StateSet::MOST_STATES as u64) as usize
    }

    /// Starts with the goals.
    pub fn new(system: &System, counts_costs: bool, most_states: usize) -> Result<Self, Full> {
        let backward = Moves::backward(system);
        let predecessors: u64 = backward.actions().iter().map(|action| action.outcomes()).fold(1, u64::saturating_add);
        let states_per_batch = (BYTES_PER_BATCH / (system.width() as u64 + 8) / predecessors).max(1) as usize;
        let mut listing = Self {
            backward,
            width: system.width(),
            counts_costs,
            most_states,
            states_per_batch,
            states: StateSet::new(system.width()),
            costs: Vec::new(),
            waiting: BTreeMap::new(),
        };
        let add_goal = |goal: &[u8]| listing.reach(goal, 0).map_or_else(ControlFlow::Break, ControlFlow::Continue);
        match Goals::of(system).try_each(add_goal) {
            ControlFlow::Break(full) => Err(full),
            ControlFlow::Continue(()) => Ok(listing),
        }
    }

    pub fn states(&self) -> &StateSet {
        &self.states
    }

    /// The cost of the next level, unless the search has ended.
    pub fn next_cost(&mut self) -> Option<u64> {
        while let Some(first) = self.waiting.first_entry() {
            let cost = *first.key();
            if first.get().iter().any(|&state| self.costs[state as usize] == cost) {
                return Some(cost);
            }
            first.remove();
        }
        None
    }

    /// Expands the cheapest states that are left, unless there are none. `go_on` may end the search with an error.
    pub fn next_level(&mut self, go_on: &dyn Fn() -> Result<()>) -> Result<Result<Option<Level>, Full>> {
        let Some(cost) = self.next_cost() else { return Ok(Ok(None)) };
        let mut level = Level { cost, states: Vec::new() };
        // Moves that cost nothing add to the level in hand.
        while let Some(mut states) = self.waiting.remove(&cost) {
            states.retain(|&state| self.costs[state as usize] == cost);
            for batch in states.chunks(self.states_per_batch) {
                go_on()?;
                if let Err(full) = self.expand(batch, cost) {
                    return Ok(Err(full));
                }
            }
            level.states.append(&mut states);
        }
        Ok(Ok(Some(level)))
    }

    fn expand(&mut self, batch: &[u32], cost: u64) -> Result<(), Full> {
        let find = |numbers: std::ops::Range<usize>| self.predecessors(&batch[numbers], cost);
        let all_found = match batch.len() {
            ..FEWEST_STATES_PER_TASK => vec![find(0..batch.len())],
            count => parallel::map_ranges(count, Grain::AtLeast(FEWEST_STATES_PER_TASK / 2), &find),
        };
        for found in all_found {
            for (state, cost) in found.states.chunks(self.width).zip(found.costs) {
                self.reach(state, cost)?;
            }
        }
        Ok(())
    }

    fn predecessors(&self, states: &[u32], cost: u64) -> Found {
        let mut found = Found::default();
        let mut predecessor = vec![0; self.width];
        for &state in states {
            self.backward.for_each(self.states.get(state), &mut predecessor, |_, predecessor, step_cost| {
                let cost = cost + if self.counts_costs { step_cost.into() } else { 1 };
                if self.states.find(predecessor).is_none_or(|known| cost < self.costs[known as usize]) {
                    found.states.extend_from_slice(predecessor);
                    found.costs.push(cost);
                }
            });
        }
        found
    }

    fn reach(&mut self, state: &[u8], cost: u64) -> Result<(), Full> {
        let (number, is_new) = self.states.insert(state);
        if is_new {
            self.costs.push(u64::MAX);
        }
        if cost < self.costs[number as usize] {
            self.costs[number as usize] = cost;
            self.waiting.entry(cost).or_default().push(number);
        }
        if self.costs.len() > self.most_states { Err(Full) } else { Ok(()) }
    }
}
