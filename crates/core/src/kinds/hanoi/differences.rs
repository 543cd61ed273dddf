//! Estimates toward a goal whose disks are on several pegs.
//!
//! A table without merged disks has a group's exact cost to peg 0, and with two pegs exchanged, to any other peg. By the
//! triangle inequality, the cost between two placings of the group is at least the difference of their costs to one peg.
//! Each move belongs to one group, so these differences add up as the costs do.

use super::heuristic::Heuristic;
use super::partition::Partition;
use super::puzzle::State;
use crate::Result;

pub(super) struct Differences {
    heuristic: Heuristic,
    partitions: Vec<Partition>,
    goal: State,
}

/// The names of the pegs when one of them is exchanged with peg 0.
pub(super) fn exchanging(peg: u8) -> [u8; 8] {
    let mut names = std::array::from_fn(|peg| peg as u8);
    names.swap(0, peg.into());
    names
}

impl Differences {
    pub fn new(heuristic: &Heuristic, goal: State) -> Self {
        Self { heuristic: heuristic.clone(), partitions: heuristic.fixed_partitions(), goal }
    }

    /// Checks a state, fills in each group's value, and gives the estimate.
    pub fn estimate(&self, pegs: &[u8], values: &mut [u32]) -> Result<u32> {
        let puzzle = self.heuristic.puzzle();
        let state = puzzle.state(pegs)?;
        values.fill(0);
        for peg in 0..puzzle.pegs() {
            let names = exchanging(peg);
            let of_state = self.heuristic.group_costs(&self.partitions, puzzle.renamed(state, &names));
            let of_goal = self.heuristic.group_costs(&self.partitions, puzzle.renamed(self.goal, &names));
            for (value, (cost, goal_cost)) in values.iter_mut().zip(of_state.zip(of_goal)) {
                *value = cost.abs_diff(goal_cost).max(*value);
            }
        }

        let mut best = 0;
        let mut terms = values.iter();
        for partition in &self.partitions {
            let sum: u32 = terms.by_ref().take(partition.count()).sum();
            best = best.max(sum + partition.ungrouped_in(state.0 ^ self.goal.0, puzzle.digit_bits));
        }
        Ok(best)
    }
}
