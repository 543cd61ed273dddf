//! Dijkstra's search without a queue, on all threads.
//!
//! A state is *open* from when its cost falls until it is expanded. Each *round* expands the open states whose costs are
//! at most a little over the least, in the order of their numbers. A state whose cost falls afterwards is opened again, so
//! the result is exact whatever the costs and the order (Meyer and Sanders, "Δ-stepping", 2003).
//!
//! A bit for each state says whether it is open. Each *block* of states also has a lower bound on its open states' costs,
//! so that a round skips most blocks.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64, Ordering::Relaxed, Ordering::SeqCst};

use pdbforge_core::memory::prefetch;
use pdbforge_core::units;
use pdbforge_core::weighted::Costs;
use pdbforge_rules::{Diagram, Goals, System};

use super::cells::{Cell, CostCells};
use super::expansion::{Expander, LANES, Sink};
use crate::error::{Result, fail};
use crate::jobs::JobContext;
use crate::parallel::{self, Grain};

const WORDS_PER_BLOCK: usize = 16;
const STATES_PER_BLOCK: usize = 64 * WORDS_PER_BLOCK;
/// A task has at most so many blocks, and a round with fewer than the second count is not worth sharing.
const BLOCKS_PER_TASK: usize = 256;
const BLOCKS_TO_SHARE: usize = 16;
/// So many predecessors' cells are loaded together, so that their cache misses overlap.
const PENDING: usize = 256;
/// The bound of a block without open states.
const NONE_OPEN: u32 = u32::MAX;

pub struct Search<'a> {
    expander: Expander<'a>,
    cells: CostCells,
    open: Open,
    /// A round takes the costs up to this much over the least.
    slack: u32,
    highest_step: u32,
    /// What the cells may take.
    memory: u64,
}

struct Open {
    bits: Vec<AtomicU64>,
    /// One for each block.
    bounds: Vec<AtomicU32>,
}

impl<'a> Search<'a> {
    /// The memory that a search of so many states takes, if their cells have this width.
    pub fn memory(states: u64, cell_width: usize) -> u64 {
        states.saturating_mul(cell_width as u64).saturating_add(states / 8 + states / 64)
    }

    /// A guess at the width that a system's cells will need. Few spaces that fit in memory are over 20 moves deep.
    pub fn likely_width(system: &System) -> usize {
        CostCells::width_for(20 * mean_cost(system) + u64::from(system.highest_cost()))
    }

    /// Starts with the goals open. It fails with `TooLarge` whenever it would take more than `memory`.
    pub fn new(system: &System, diagram: &'a Diagram, memory: u64) -> Result<Self> {
        let count = diagram.count() as usize;
        if Self::memory(diagram.count(), 1) > memory {
            fail!(
                TooLarge,
                "its {} states do not fit in {} of memory",
                units::count(diagram.count()),
                units::bytes(memory)
            );
        }
        let memory = memory - Self::memory(diagram.count(), 0);
        let blocks = count.div_ceil(STATES_PER_BLOCK);
        let mut search = Self {
            expander: Expander::new(system, diagram),
            cells: CostCells::new(count, memory)?,
            open: Open {
                bits: (0..blocks * WORDS_PER_BLOCK).map(|_| AtomicU64::new(0)).collect(),
                bounds: (0..blocks).map(|_| AtomicU32::new(NONE_OPEN)).collect(),
            },
            slack: slack(system),
            highest_step: system.highest_cost(),
            memory,
        };
        let cells = search.cells.shared::<AtomicU8>();
        let _ = Goals::of(system).try_each(|goal| {
            let number = diagram.number_of(goal).expect("the index has every goal");
            search.open.lower(cells, number as usize, 0);
            ControlFlow::<()>::Continue(())
        });
        Ok(search)
    }

    /// No open state costs less, so every lower cost is final. There is none once the search has ended.
    pub fn floor(&self) -> Option<u32> {
        self.open.bounds.iter().map(|bound| bound.load(Relaxed)).min().filter(|&floor| floor != NONE_OPEN)
    }

    pub fn cells(&self) -> &CostCells {
        &self.cells
    }

    pub fn into_cells(self) -> CostCells {
        self.cells
    }

    /// Runs a round, given the [floor](Self::floor). Returns how many states it has expanded. A cancelled build leaves the
    /// round unfinished.
    pub fn advance(&mut self, floor: u32, context: &JobContext<'_>) -> Result<u64> {
        if floor > Costs::HIGHEST {
            fail!(TooLarge, "some of its states cost over {}, and no table holds that", units::count(Costs::HIGHEST));
        }
        let ceiling = floor.saturating_add(self.slack).min(Costs::HIGHEST);
        let highest = u64::from(ceiling) + u64::from(self.highest_step);
        let width = CostCells::width_for(highest);
        if !self.cells.widen(width) {
            let wanted = units::bytes((width * self.cells.count()) as u64);
            let memory = units::bytes(self.memory);
            fail!(
                TooLarge,
                "its costs reach {}, so they need {wanted} of memory, and have {memory}",
                units::count(highest)
            );
        }
        let expanded = match self.cells.width() {
            1 => self.round::<AtomicU8>(ceiling, context),
            2 => self.round::<AtomicU16>(ceiling, context),
            _ => self.round::<AtomicU32>(ceiling, context),
        };
        context.go_on()?;
        Ok(expanded)
    }

    fn round<C: Cell>(&mut self, ceiling: u32, context: &JobContext<'_>) -> u64 {
        let round =
            Round { expander: &self.expander, cells: self.cells.shared::<C>(), open: &self.open, ceiling, context };
        let is_due = |&block: &usize| self.open.bounds[block].load(Relaxed) <= ceiling;
        let blocks: Vec<usize> = (0..self.open.bounds.len()).filter(is_due).collect();
        let sweep = |range: std::ops::Range<usize>| round.sweep(&blocks[range]);
        if blocks.len() < BLOCKS_TO_SHARE {
            return sweep(0..blocks.len());
        }
        parallel::map_ranges(blocks.len(), Grain::AtMost(BLOCKS_PER_TASK), &sweep).into_iter().sum()
    }
}

impl Open {
    /// Lowers a state's cost and opens it, unless it costs no more already.
    ///
    /// The cost is stored before the bit is set, and the bit before the bound. A sweep clears them in the other order before
    /// it reads each. So it either sees the new cost, or leaves the state open.
    #[inline(always)]
    fn lower<C: Cell>(&self, cells: &[C], state: usize, cost: u32) {
        if cells[state].lower(cost) {
            self.bits[state / 64].fetch_or(1 << (state % 64), SeqCst);
            self.lower_bound(state / STATES_PER_BLOCK, cost);
        }
    }

    #[inline(always)]
    fn lower_bound(&self, block: usize, cost: u32) {
        if cost < self.bounds[block].load(SeqCst) {
            self.bounds[block].fetch_min(cost, SeqCst);
        }
    }
}

struct Round<'a, C> {
    expander: &'a Expander<'a>,
    cells: &'a [C],
    open: &'a Open,
    /// The highest cost that it expands.
    ceiling: u32,
    context: &'a JobContext<'a>,
}

impl<C: Cell> Round<'_, C> {
    /// Expands the states that are due in some ascending blocks, and counts them.
    fn sweep(&self, blocks: &[usize]) -> u64 {
        let mut batch = self.expander.batch();
        let mut pending = Pending::new(self.cells, self.open);
        let mut due = Vec::new();
        let mut costs = [0; LANES];
        let mut expanded = 0;
        for (at, &block) in blocks.iter().enumerate() {
            self.take_due(block, &mut due);
            let ready = if at + 1 == blocks.len() { due.len() } else { due.len() / LANES * LANES };
            for states in due[..ready].chunks(LANES) {
                if self.context.is_stopped() {
                    return expanded;
                }
                for (cost, &state) in costs.iter_mut().zip(states) {
                    *cost = self.cells[state as usize].cost();
                }
                batch.expand(states, &costs, &mut pending);
            }
            due.drain(..ready);
            expanded += ready as u64;
        }
        pending.settle();
        expanded
    }

    /// Closes and lists a block's open states that are due, and leaves the bound of the others.
    #[inline(never)]
    fn take_due(&self, block: usize, due: &mut Vec<u64>) {
        self.open.bounds[block].store(NONE_OPEN, SeqCst);
        let mut bound = NONE_OPEN;
        for word in block * WORDS_PER_BLOCK..(block + 1) * WORDS_PER_BLOCK {
            let mut open = self.open.bits[word].load(SeqCst);
            let mut taken = 0;
            while open != 0 {
                let bit = open.trailing_zeros();
                open &= open - 1;
                let cost = self.cells[64 * word + bit as usize].cost();
                taken |= u64::from(cost <= self.ceiling) << bit;
                bound = bound.min(if cost <= self.ceiling { NONE_OPEN } else { cost });
            }
            if taken != 0 {
                self.open.bits[word].fetch_and(!taken, SeqCst);
            }
            while taken != 0 {
                due.push(64 * word as u64 + u64::from(taken.trailing_zeros()));
                taken &= taken - 1;
            }
        }
        self.open.lower_bound(block, bound);
    }
}

/// Predecessors whose cells are on their way into the cache.
struct Pending<'a, C> {
    cells: &'a [C],
    open: &'a Open,
    states: Vec<u64>,
    costs: Vec<u32>,
}

impl<'a, C: Cell> Pending<'a, C> {
    fn new(cells: &'a [C], open: &'a Open) -> Self {
        Self { cells, open, states: Vec::new(), costs: Vec::new() }
    }

    /// Gives the states their costs. Most cost no more already, and those are dropped first, without a branch.
    #[inline(never)]
    fn settle(&mut self) {
        let Self { cells, open, .. } = *self;
        let states = &mut self.states[..];
        let costs = &mut self.costs[..states.len()];
        let mut kept = 0;
        for at in 0..states.len() {
            let (state, cost) = (states[at], costs[at]);
            states[kept] = state;
            costs[kept] = cost;
            kept += usize::from(cost.min(C::UNREACHED - 1) < cells[state as usize].cost());
        }
        for &state in &states[..kept] {
            prefetch(&open.bits, state as usize / 64);
        }
        for (&state, &cost) in states[..kept].iter().zip(&*costs) {
            open.lower(cells, state as usize, cost.min(C::UNREACHED - 1));
        }
        self.states.clear();
        self.costs.clear();
    }
}

impl<C: Cell> Sink for Pending<'_, C> {
    #[inline(always)]
    fn take(&mut self, predecessors: &[u64], costs: &[u32]) {
        if self.states.len() >= PENDING {
            self.settle();
        }
        for &state in predecessors {
            prefetch(self.cells, state as usize);
        }
        self.states.extend_from_slice(predecessors);
        self.costs.extend_from_slice(costs);
    }
}

/// The mean of the rules' highest costs.
fn mean_cost(system: &System) -> u64 {
    let total: u64 = system.rules.iter().map(|rule| u64::from(rule.cost.highest())).sum();
    total.div_ceil(system.rules.len().max(1) as u64)
}

/// With more slack there are fewer rounds, and more states are expanded twice. None is if the slack is below every cost.
fn slack(system: &System) -> u32 {
    (mean_cost(system).saturating_sub(1) / 4) as u32
}
