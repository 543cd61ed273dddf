//! What the searches need of a problem with costs.

use pdbforge_core::weighted::{Costs, Heuristic};
use pdbforge_rules::{Goals, Moves, System};

use super::shuffles::Shuffle;

/// The estimate of a state, and the lower bound of a search, where it is proved that there is no solution.
pub const UNSOLVABLE: u32 = Costs::NO_SOLUTION;
/// The lower bound of a search that has found every solution to cost more than it can count.
pub const TOO_COSTLY: u32 = Costs::HIGHEST + 1;

/// One move of a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The rule's number.
    pub rule: usize,
    /// The state that it leaves. A rule may have several outcomes.
    pub state: Vec<u8>,
}

/// A system, and a heuristic for it.
pub struct Space<'a> {
    /// The variables, rules and goals.
    pub system: &'a System,
    /// Its rules, forward.
    pub moves: Moves,
    /// Its solved states.
    pub goals: Goals,
    /// One for each rule that has one.
    pub(super) shuffles: Vec<Option<Shuffle>>,
    heuristic: Option<&'a Heuristic>,
}

impl<'a> Space<'a> {
    /// A database's problem.
    pub fn guided(heuristic: &'a Heuristic) -> Self {
        Self { heuristic: Some(heuristic), ..Self::unguided(heuristic.layout().system()) }
    }

    /// A problem in which every estimate is 0.
    pub fn unguided(system: &'a System) -> Self {
        let moves = Moves::forward(system);
        let shuffles = moves.actions().iter().map(|action| Shuffle::new(action, system.width())).collect();
        Self { system, shuffles, moves, goals: Goals::of(system), heuristic: None }
    }

    /// Whether it has a database.
    pub fn is_guided(&self) -> bool {
        self.heuristic.is_some()
    }

    /// A lower bound on a state's cost.
    pub fn estimate(&self, state: &[u8]) -> u32 {
        let mut estimates = Vec::new();
        self.estimate_within(state, &[u32::MAX], &mut estimates);
        estimates[0]
    }

    /// See [`Heuristic::sum_lookups`]. Without a database it leaves the sums as they are.
    pub(super) fn sum_lookups(&self, states: &[u8], sums: &mut [f32]) {
        if let Some(heuristic) = self.heuristic {
            heuristic.sum_lookups(states, sums);
        }
    }

    /// See [`Heuristic::estimate_within`].
    pub(super) fn estimate_within(&self, states: &[u8], limits: &[u32], estimates: &mut Vec<u32>) {
        estimates.clear();
        estimates.resize(limits.len(), 0);
        if let Some(heuristic) = self.heuristic {
            heuristic.estimate_within(states, limits, estimates);
        }
    }
}

/// The sum of two costs, or [`TOO_COSTLY`] if that is less.
#[inline(always)]
pub(crate) fn add(one: u32, other: u32) -> u32 {
    one.saturating_add(other).min(TOO_COSTLY)
}
