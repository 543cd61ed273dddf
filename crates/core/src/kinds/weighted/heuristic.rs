//! The heuristic of a database with costs: the largest of some sums of shares.

use std::sync::Arc;

use pdbforge_rules::{Group, Moves, Place, System};

use super::costs::Costs;
use super::layout::Layout;
use super::puzzle::Puzzle;
use super::tiles::Mirror;
use crate::{Error, Result, Table};

/// So many states are looked up together, so that their cache misses overlap.
const BATCH: usize = 128;

/// A lower bound on a state's cost, in a problem whose moves have costs.
#[derive(Debug)]
pub struct Heuristic {
    layout: Layout,
    tables: Vec<Arc<Costs>>,
    sums: Vec<Sum>,
}

/// A partition's lookups, of a state or of its mirror image.
#[derive(Debug)]
struct Sum {
    lookups: Vec<Lookup>,
    scale: u64,
}

#[derive(Debug)]
struct Lookup {
    costs: Arc<Costs>,
    /// One for each level of the table's diagram.
    levels: Vec<Level>,
}

#[derive(Debug)]
struct Level {
    /// The variable that it reads.
    variable: usize,
    abstract_values: [u8; 256],
}

impl Heuristic {
    /// The tables must have passed the layout's check.
    pub(super) fn new(layout: Layout, tables: &[Table]) -> Result<Self> {
        let system = layout.system();
        let mut all_costs: Vec<Arc<Costs>> = Vec::new();
        let mut sums = Vec::new();
        for partition in layout.partitions() {
            let first = all_costs.len();
            for (group, table) in partition.groups.iter().zip(&tables[first..]) {
                let sizes = group.abstract_system(system, &[]).sizes();
                all_costs.push(Arc::new(Costs::new(table, &sizes)?));
            }
            let mut mirrors = vec![None];
            if partition.reflects {
                mirrors.push(Some(layout.puzzle().mirror().map_err(Error::damaged)?));
            }
            for mirror in mirrors {
                let mut lookups = Vec::new();
                for (group, costs) in partition.groups.iter().zip(&all_costs[first..]) {
                    lookups.push(Lookup { costs: costs.clone(), levels: levels(system, group, mirror.as_ref()) });
                }
                sums.push(Sum { lookups, scale: partition.scale(system).into() });
            }
        }
        Ok(Self { layout, tables: all_costs, sums })
    }

    /// The problem, and the partitions.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The table of the group with this number, counted through all the partitions.
    ///
    /// # Panics
    ///
    /// If there is no such group.
    pub fn costs(&self, group: usize) -> &Costs {
        &self.tables[group]
    }

    /// Fills in the estimate of each of the states that lie end to end, or [`Costs::NO_SOLUTION`]. Once a state's
    /// estimate is over its limit, no further table is asked, so the estimate may be less than the full one.
    ///
    /// # Panics
    ///
    /// It may, if the slices differ in their counts of states, or if a value is not in its variable's domain.
    pub fn estimate_within(&self, states: &[u8], limits: &[u32], estimates: &mut [u32]) {
        let width = self.layout.system().width();
        let batches = states.chunks(BATCH * width).zip(limits.chunks(BATCH)).zip(estimates.chunks_mut(BATCH));
        for ((states, limits), estimates) in batches {
            self.estimate_batch(states, width, limits, estimates);
        }
    }

    fn estimate_batch(&self, states: &[u8], width: usize, limits: &[u32], estimates: &mut [u32]) {
        estimates.fill(0);
        // The numbers of the states that are still within their limits.
        let mut open: [usize; BATCH] = std::array::from_fn(|number| number);
        let mut count = estimates.len();
        for sum in &self.sums {
            let mut totals = [0; BATCH];
            for lookup in &sum.lookups {
                lookup.add_costs(states, width, &open[..count], &mut totals[..count]);
            }
            let mut kept = 0;
            for (at, &total) in totals[..count].iter().enumerate() {
                let state = open[at];
                estimates[state] = estimates[state].max(sum.estimate(total));
                open[kept] = state;
                kept += usize::from(estimates[state] <= limits[state]);
            }
            count = kept;
        }
    }

    /// Whether no move changes the estimate by more than its cost. No move ever lowers it by more.
    pub(super) fn is_consistent(&self) -> bool {
        matches!(self.layout.puzzle(), Puzzle::Tiles(..)) || Moves::are_reversible(self.layout.system())
    }
}

/// What a lookup adds to a total if its table has no solution. No sum of costs reaches it.
const UNSOLVABLE_TOTAL: u64 = 1 << 48;

impl Sum {
    #[inline(always)]
    fn estimate(&self, total: u64) -> u32 {
        if total >= UNSOLVABLE_TOTAL {
            return Costs::NO_SOLUTION;
        }
        let cost = if self.scale == 1 { total } else { total.div_ceil(self.scale) };
        cost.min(Costs::HIGHEST.into()) as u32
    }
}

impl Lookup {
    /// Adds to each total the cost of the state with that number among `open`.
    #[inline(always)]
    fn add_costs(&self, states: &[u8], width: usize, open: &[usize], totals: &mut [u64]) {
        let diagram = self.costs.diagram();
        let mut places = [Place::default(); BATCH];
        // The paths of four states are followed side by side, since each step waits for the one before it.
        for (numbers, places) in open.chunks(4).zip(places.as_chunks_mut::<4>().0) {
            let four: [&[u8]; 4] =
                std::array::from_fn(|lane| &states[numbers[lane.min(numbers.len() - 1)] * width..][..width]);
            let mut ends = [diagram.root(); 4];
            for level in &self.levels {
                for (end, state) in ends.iter_mut().zip(four) {
                    *end = diagram.follow(*end, level.abstract_values[usize::from(state[level.variable])]);
                }
            }
            for end in ends {
                self.costs.prefetch(end.number());
            }
            *places = ends;
        }
        for (total, place) in totals.iter_mut().zip(&places) {
            let cost = if place.is_dead() { Costs::NO_SOLUTION } else { self.costs.get(place.number()) };
            *total += if cost == Costs::NO_SOLUTION { UNSOLVABLE_TOTAL } else { cost.into() };
        }
    }
}

fn levels(system: &System, group: &Group, mirror: Option<&Mirror>) -> Vec<Level> {
    let of_domains = Vec::from_iter((0..system.domains.len()).map(|domain| group.abstract_values(domain)));
    let mut levels = Vec::new();
    for &variable in &group.variables {
        let own = &of_domains[system.variables[variable].domain];
        let mut abstract_values = [0; 256];
        for (value, slot) in abstract_values[..own.len()].iter_mut().enumerate() {
            *slot = own[mirror.map_or(value, |mirror| mirror.tiles[value].into())];
        }
        levels.push(Level { variable: mirror.map_or(variable, |mirror| mirror.cells[variable]), abstract_values });
    }
    levels
}
