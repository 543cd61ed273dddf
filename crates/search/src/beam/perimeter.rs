//! The states that are nearest to the goals, each with its cheapest way there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use pdbforge_rules::{Goals, Moves, StateSet, System};

use crate::effort::Clock;
use crate::weighted::{Step, add};

/// The search looks at its clock after so many states.
const STATES_PER_LOOK: usize = 1 << 10;

/// Dijkstra's algorithm, backward from the goals. It can be continued.
pub struct Perimeter {
    backward: Moves,
    states: StateSet,
    ways: Vec<Way>,
    /// The cost and the number of each state that has yet to be expanded.
    open: BinaryHeap<Reverse<(u32, u32)>>,
}

#[derive(Clone, Copy)]
struct Way {
    cost: u32,
    /// The first rule on the way, and the number of the state that it leads to. A goal has none.
    first: Option<(u16, u32)>,
}

impl Perimeter {
    /// It starts with the goals, or with the first so many of them.
    pub fn new(system: &System, goals: &Goals, most_goals: usize) -> Self {
        let states = StateSet::new(system.width());
        let mut perimeter =
            Self { backward: Moves::backward(system), states, ways: Vec::new(), open: BinaryHeap::new() };
        let _ = goals.try_each(|goal| {
            perimeter.reach(goal, Way { cost: 0, first: None });
            if perimeter.ways.len() < most_goals { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        perimeter
    }

    /// The most memory that a state of this width takes. The lists may be twice as long as they need to be.
    pub fn bytes_per_state(width: usize) -> u64 {
        StateSet::bytes_per_state(width) + 2 * (size_of::<Way>() + size_of::<(u32, u32)>()) as u64
    }

    /// Goes on until it has about so many states.
    pub fn grow(&mut self, size: usize, clock: Clock<'_>) {
        let backward = self.backward.clone();
        let mut expansions = 0;
        while self.ways.len() < size
            && let Some(Reverse((cost, number))) = self.open.pop()
        {
            if cost > self.ways[number as usize].cost {
                continue;
            }
            let state = self.states.get(number).to_vec();
            backward.for_each(&state, &mut state.clone(), |rule, predecessor, move_cost| {
                // One state may have very many predecessors.
                if self.ways.len() < 2 * size {
                    self.reach(predecessor, Way { cost: add(cost, move_cost), first: Some((rule as u16, number)) });
                }
            });
            expansions += 1;
            if expansions % STATES_PER_LOOK == 0 && clock.expired() {
                return;
            }
        }
    }

    fn reach(&mut self, state: &[u8], way: Way) {
        let (number, is_new) = self.states.insert(state);
        if is_new {
            self.ways.push(way);
        } else if way.cost < self.ways[number as usize].cost {
            self.ways[number as usize] = way;
        } else {
            return;
        }
        self.open.push(Reverse((way.cost, number)));
    }

    /// The count of its states.
    pub fn size(&self) -> usize {
        self.ways.len()
    }

    /// The cost from a state to a goal, if it has the state.
    #[inline]
    pub fn cost_from(&self, state: &[u8]) -> Option<u32> {
        self.states.find(state).map(|number| self.ways[number as usize].cost)
    }

    /// The steps from a state to a goal. There are none if it lacks the state.
    pub fn steps_from(&self, state: &[u8]) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut first = self.states.find(state).and_then(|number| self.ways[number as usize].first);
        while let Some((rule, next)) = first {
            steps.push(Step { rule: rule.into(), state: self.states.get(next).to_vec() });
            first = self.ways[next as usize].first;
        }
        steps
    }
}
