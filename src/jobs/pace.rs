//! How far a breadth-first search is, in time. Its first and last levels find few states for the time that they
//! take, so the share of states found would be far off.

use pdbforge_core::Progress;

/// The steps of a search's stage.
const STEPS: f64 = 1e6;

/// The logarithm of the odds of the time that has passed is about a line in that of the states found. The numbers are
/// fitted to measured builds.
#[derive(Clone, Copy)]
pub struct Curve {
    lead: f64,
    slope: f64,
}

impl Curve {
    /// For a search whose levels grow by a factor, as those of tiles and permutation puzzles do.
    pub const STEEP: Self = Self { lead: 0.1, slope: 0.45 };
    /// For one with many small levels, as Hanoi's.
    pub const GENTLE: Self = Self { lead: 0.3, slope: 0.74 };

    fn share_of_time(self, share_of_states: f64) -> f64 {
        let odds = share_of_states / (1.0 - share_of_states).max(0.0);
        1.0 / (1.0 + (-self.slope * (odds.ln() + self.lead)).exp())
    }
}

/// Reports a search's progress.
pub struct Pace<'a> {
    progress: &'a dyn Progress,
    curve: Curve,
    states: u64,
    found: u64,
    steps: u64,
}

impl<'a> Pace<'a> {
    /// Starts the stage of a search for so many states.
    pub fn start(progress: &'a dyn Progress, states: u64, curve: Curve) -> Self {
        progress.stage("searching", STEPS as u64);
        Self { progress, curve, states, found: 0, steps: 0 }
    }

    /// So many more have been found.
    pub fn add(&mut self, found: u64) {
        self.found += found;
        let steps = (STEPS * self.curve.share_of_time(self.found as f64 / self.states as f64)) as u64;
        self.progress.advance(steps.saturating_sub(self.steps));
        self.steps = steps;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_runs_from_none_to_all_as_states_do_and_ahead_of_them_at_first() {
        for curve in [Curve::STEEP, Curve::GENTLE] {
            let shares = [0.0, 0.01, 0.3, 0.99, 1.0, 1.5].map(|states| curve.share_of_time(states));
            assert!(shares.is_sorted() && shares[1] > 0.03, "{shares:?}");
            assert_eq!([shares[0], shares[4], shares[5]], [0.0, 1.0, 1.0]);
        }
    }
}
