//! Every optimal solution of a state.

use std::ops::ControlFlow::{self, Break, Continue};

use pdbforge_core::permutation::State;

use super::batched::{Solutions, Step, WIDE};
use super::commuting::Pairs;
use super::guide::Guide;
use crate::{Clock, Effort, Outcome};

/// Finds the optimal length, and gives `found` each solution of that length. The flag says whether the list is
/// complete.
pub fn solve_wholly(
    guide: Guide<'_>,
    state: &State,
    effort: &Effort,
    mut found: impl FnMut(&[usize]) -> ControlFlow<()>,
) -> (Outcome<usize>, bool) {
    let clock = Clock::start(effort);
    let mut outcome = guide.solve(state, effort);
    if outcome.moves.is_none() {
        return (outcome, false);
    }
    let puzzle = guide.puzzle();
    let pairs = Pairs::new(puzzle);
    let mut found = |steps: &[usize]| if pairs.is_first_of_its_kind(steps) { found(steps) } else { Continue(()) };

    let mut solutions = Solutions::<WIDE>::new(puzzle, guide.heuristic(), &pairs.needless(), effort.kernel);
    solutions.start(state, outcome.lower_bound);
    let flow = loop {
        match solutions.next(|_| clock.expired()) {
            Step::Solution(steps) if found(&steps).is_continue() => {}
            Step::Solution(_) | Step::Stopped => break Break(()),
            Step::Exhausted => break Continue(()),
        }
    };
    outcome.generated += solutions.counts().generated;
    outcome.expanded += solutions.counts().expanded;
    (outcome, flow.is_continue())
}
