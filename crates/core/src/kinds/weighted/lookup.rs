//! Finds the entries of some states in one table.

use std::sync::Arc;

use pdbforge_rules::{Group, Place, System};

use super::costs::Costs;
use super::tiles::Mirror;

/// So many states are looked up together, so that their cache misses overlap.
pub const BATCH: usize = 128;
/// The paths of so many states are followed side by side, since each step waits for the one before it.
const LANES: usize = 4;

/// One group's view of a state, or of its mirror image.
#[derive(Debug)]
pub struct Lookup {
    costs: Arc<Costs>,
    /// One for each level of the table's [quick diagram](Costs::quick_diagram).
    levels: Vec<[Reading; 2]>,
}

/// A level's value is the sum of two readings. Where the level is one variable's, the second is always 0.
#[derive(Debug)]
struct Reading {
    variable: usize,
    /// What each of its values adds.
    terms: [u8; 256],
}

impl Lookup {
    pub fn new(costs: Arc<Costs>, system: &System, group: &Group, mirror: Option<&Mirror>) -> Self {
        let of_domains = Vec::from_iter((0..system.domains.len()).map(|domain| group.abstract_values(domain)));
        let reading = |variable: usize, weight: usize| {
            let abstract_values = &of_domains[system.variables[variable].domain];
            let mut terms = [0; 256];
            for (value, term) in terms[..abstract_values.len()].iter_mut().enumerate() {
                let seen = mirror.map_or(value, |mirror| mirror.tiles[value].into());
                *term = (usize::from(abstract_values[seen]) * weight) as u8;
            }
            Reading { variable: mirror.map_or(variable, |mirror| mirror.cells[variable]), terms }
        };
        let size = |variable: usize| {
            of_domains[system.variables[variable].domain].iter().max().map_or(1, |&last| usize::from(last) + 1)
        };

        let mut levels = Vec::new();
        for variables in group.variables.chunks(if costs.is_paired() { 2 } else { 1 }) {
            levels.push(match *variables {
                [first, second] => [reading(first, size(second)), reading(second, 1)],
                _ => [reading(variables[0], 1), reading(variables[0], 0)],
            });
        }
        Self { costs, levels }
    }

    /// Gives each state whose number is in `open` its cost, in the same place of `costs`.
    pub fn find_costs(&self, states: &[u8], width: usize, open: &[u8], costs: &mut [u32]) {
        let follow = self.costs.quick_diagram().follower();
        let root = self.costs.quick_diagram().root();
        let entries = self.costs.entries();
        let mut places = [Place::default(); BATCH];
        for (numbers, places) in open.chunks(LANES).zip(places.as_chunks_mut::<LANES>().0) {
            let state_of = |lane: usize| &states[usize::from(numbers[lane.min(numbers.len() - 1)]) * width..][..width];
            let lanes: [&[u8]; LANES] = std::array::from_fn(state_of);
            let mut ends = [root; LANES];
            for [first, second] in &self.levels {
                for (end, state) in ends.iter_mut().zip(lanes) {
                    *end = follow(*end, first.of(state) + second.of(state));
                }
            }
            for end in ends {
                entries.prefetch(end.number());
            }
            *places = ends;
        }
        for (cost, place) in costs.iter_mut().zip(&places) {
            *cost = if place.is_dead() { Costs::NO_SOLUTION } else { entries.get(place.number()) };
        }
    }
}

impl Reading {
    #[inline(always)]
    fn of(&self, state: &[u8]) -> u8 {
        self.terms[usize::from(state[self.variable])]
    }
}
