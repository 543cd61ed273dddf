//! The census of a space whose moves have costs. A state's distance is its cost, and some distances may have no state.

use pdbforge_core::units;
use pdbforge_rules::{Moves, System};

use super::choice::{OVERHEAD, states_in_words};
use crate::building::JobRunner;
use crate::dijkstra::{Formula, Index, Listing, Search, Survey};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::jobs::JobContext;
use crate::jobs::kernel::Kernel;

/// There is a count for each cost, so a census ends after this one.
const HIGHEST_COST: u64 = (1 << 22) - 1;

pub struct ByCost<'a> {
    /// What notes call the space.
    pub name: &'a str,
    pub system: &'a System,
    pub depth: Option<u64>,
    /// How many states of the last level to keep.
    pub examples: usize,
    pub runner: &'a JobRunner<'a>,
}

#[derive(Default)]
pub struct Counts {
    pub counts: Vec<u64>,
    /// The least states of the last level, in dictionary order.
    pub examples: Vec<Vec<u8>>,
    pub is_complete: bool,
}

impl ByCost<'_> {
    pub fn run(&self) -> Result<Counts> {
        let JobRunner { budget, watcher, stop_flag } = self.runner;
        let Self { name, system, .. } = *self;
        if let Err(cause) = Moves::backward(system).check_outcomes(system) {
            fail!(TooLarge, "{name} cannot be searched backward: {cause}");
        }
        let memory = budget.memory.saturating_sub(OVERHEAD);
        let progress = watcher.census();
        let context = JobContext { kernel: Kernel::choose()?, progress: &*progress, spill: None, stop_flag, memory };

        let formula = Formula::new(system);
        let states = states_in_words(formula.count());
        let of_index = Search::memory(formula.count() as u64, Search::likely_width(system));
        let mut found = Counts::default();
        let outcome = if Index::check_formula(&formula).is_ok() && of_index <= memory && !self.is_short(&formula) {
            watcher.note(&format!(
                "{name}: {states}; the search takes up to about {} of memory",
                units::bytes(of_index + OVERHEAD)
            ));
            self.by_index(&context, &mut found)
        } else {
            watcher.note(&format!(
                "{name}: {states}; it lists them, as far as {} of memory goes",
                units::bytes(budget.memory)
            ));
            self.by_listing(&context, &mut found)
        };
        drop(progress);
        match outcome {
            Err(error) if error.kind() == ErrorKind::TooLarge => watcher.note(&format!("{name}: {error}")),
            Err(error) if error.kind() == ErrorKind::Cancelled => {}
            outcome => outcome?,
        }
        Ok(found)
    }

    /// Whether a depth leaves so little of a large space that listing is sooner done.
    fn is_short(&self, formula: &Formula<'_>) -> bool {
        self.depth.is_some() && !Survey::is_needless(formula)
    }

    /// Whether states of this cost are to be counted. It says so if the limit is not the user's.
    fn wants(&self, cost: u64) -> Result<bool> {
        if self.depth.is_some_and(|depth| depth < cost) {
            return Ok(false);
        }
        if cost > HIGHEST_COST {
            fail!(TooLarge, "some states cost over {}, and `growth` counts no higher", units::count(HIGHEST_COST));
        }
        Ok(true)
    }

    fn by_index(&self, context: &JobContext<'_>, found: &mut Counts) -> Result<()> {
        let index = Index::new(self.system, context.memory, &|| context.go_on())?;
        let mut search = Search::new(self.system, &index.diagram, context.memory.saturating_sub(index.memory()))?;
        context.progress.stage("searching", index.diagram.count());
        let mut final_below = 0;
        let mut run = || {
            while let Some(floor) = search.floor() {
                final_below = floor;
                if !self.wants(floor.into())? {
                    return Ok(false);
                }
                context.progress.advance(search.advance(floor, context)?);
            }
            final_below = u32::MAX;
            Ok(true)
        };
        let outcome: Result<bool> = run();

        // The last round may have passed the depth.
        let cells = search.cells();
        let limit = self.depth.unwrap_or(u64::MAX).min(HIGHEST_COST) as u32 + 1;
        let highest = cells.highest_below(final_below.min(limit));
        found.counts = if final_below == 0 { Vec::new() } else { cells.histogram(highest, 0) };
        for (cost, &count) in found.counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
            self.runner.watcher.level(cost, count);
        }
        let sizes = self.system.sizes();
        cells.for_each(0..cells.count(), |number, cost| {
            if cost == highest && found.examples.len() < self.examples {
                let mut state = vec![0; sizes.len()];
                index.diagram.state_of(number as u64, &sizes, &mut state);
                found.examples.push(state);
            }
        });
        found.is_complete = outcome? && self.wants(cells.highest_below(u32::MAX).into())?;
        Ok(())
    }

    fn by_listing(&self, context: &JobContext<'_>, found: &mut Counts) -> Result<()> {
        let full = |_| {
            Error::new(
                ErrorKind::TooLarge,
                format!("more states do not fit in the {} that it has", units::bytes(context.memory)),
            )
        };
        let mut listing =
            Listing::new(self.system, true, Listing::capacity(self.system, context.memory)).map_err(full)?;
        while let Some(cost) = listing.next_cost() {
            if !self.wants(cost)? {
                return Ok(());
            }
            let Some(level) = listing.next_level(&|| context.go_on())?.map_err(full)? else { break };
            found.counts.resize(level.cost as usize, 0);
            found.counts.push(level.states.len() as u64);
            let mut states = level.states;
            states.sort_unstable_by_key(|&state| listing.states().get(state));
            found.examples =
                states.iter().take(self.examples).map(|&state| listing.states().get(state).to_vec()).collect();
            self.runner.watcher.level(level.cost as usize, states.len() as u64);
        }
        found.is_complete = true;
        Ok(())
    }
}
