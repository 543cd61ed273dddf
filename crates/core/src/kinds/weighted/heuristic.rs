//! The heuristic of a database with costs: the largest of some sums of shares.

use std::sync::Arc;

use pdbforge_rules::{Moves, Partition};

use super::costs::Costs;
use super::layout::Layout;
use super::lookup::{BATCH, Lookup};
use super::puzzle::Puzzle;
use crate::puzzle_kind::keep_larger_sum;
use crate::{Error, Result, Table};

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
    /// The number of its partition's first group.
    first_group: usize,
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
                    lookups.push(Lookup::new(costs.clone(), system, group, mirror.as_ref()));
                }
                sums.push(Sum { lookups, scale: partition.scale(system).into(), first_group: first });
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
        let mut open: [u8; BATCH] = std::array::from_fn(|number| number as u8);
        let mut count = estimates.len();
        let mut costs = [0; BATCH];
        let mut totals = [0; BATCH];
        for sum in &self.sums {
            totals[..count].fill(0);
            for lookup in &sum.lookups {
                lookup.find_costs(states, width, &open[..count], &mut costs[..count]);
                for (total, &cost) in totals[..count].iter_mut().zip(&costs) {
                    *total += if cost == Costs::NO_SOLUTION { UNSOLVABLE_TOTAL } else { cost.into() };
                }
            }
            let mut kept = 0;
            for (at, &total) in totals[..count].iter().enumerate() {
                let state = usize::from(open[at]);
                estimates[state] = estimates[state].max(sum.estimate(total));
                open[kept] = open[at];
                kept += usize::from(estimates[state] <= limits[state]);
            }
            count = kept;
        }
    }

    /// Fills in the sum of all its lookups, in whole costs, for each of the states that lie end to end. It is infinite
    /// where a table has no solution. That is no lower bound, but it tells more states apart than the estimate does, so
    /// it suits a beam search. It panics as [`estimate_within`](Self::estimate_within) does.
    pub fn sum_lookups(&self, states: &[u8], sums: &mut [f32]) {
        let width = self.layout.system().width();
        let numbers: [u8; BATCH] = std::array::from_fn(|number| number as u8);
        let mut costs = [0; BATCH];
        sums.fill(0.0);
        for (states, sums) in states.chunks(BATCH * width).zip(sums.chunks_mut(BATCH)) {
            for Sum { lookups, scale, .. } in &self.sums {
                for lookup in lookups {
                    lookup.find_costs(states, width, &numbers[..sums.len()], &mut costs[..sums.len()]);
                    for (sum, &cost) in sums.iter_mut().zip(&costs) {
                        *sum += if cost == Costs::NO_SOLUTION { f32::INFINITY } else { cost as f32 / *scale as f32 };
                    }
                }
            }
        }
    }

    /// Fills in each group's term of its partition's largest sum, for a checked state. The values start as zeros.
    pub(super) fn fill_terms(&self, state: &[u8], values: &mut [u32]) {
        let mut terms = [0; Partition::MOST_GROUPS];
        for sum in &self.sums {
            let terms = &mut terms[..sum.lookups.len()];
            for (lookup, term) in sum.lookups.iter().zip(terms.chunks_mut(1)) {
                lookup.find_costs(state, state.len(), &[0], term);
            }
            keep_larger_sum(&mut values[sum.first_group..][..terms.len()], terms);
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
