//! Every optimal solution of a state.

use std::ops::ControlFlow::{self, Break, Continue};

use pdbforge_core::permutation::State;

use super::batched::{Solutions, Step, WIDE};
use super::commuting::Pairs;
use super::guide::Guide;
use super::redundant;
use super::walks::Guided;
use crate::{Clock, Effort, Outcome, ida};

/// Finds the least length, gives `found` each solution of it, and says whether that was all of them.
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

    if let Some(heuristic) = guide.heuristic().filter(|heuristic| heuristic.views().is_none()) {
        let walk = Guided { tracker: heuristic.track(state), puzzle };
        let automaton = redundant::automaton(puzzle, &pairs.needless());
        let found = &mut |steps: &[u8]| found(&Vec::from_iter(steps.iter().copied().map(usize::from)));
        let flow = ida::list(walk, &automaton, &mut outcome, clock, found);
        return (outcome, flow.is_continue());
    }

    let mut solutions = Solutions::<WIDE>::new(puzzle, guide.heuristic(), &pairs.needless()).kernel(effort.kernel);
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
