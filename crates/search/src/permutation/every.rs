//! Every solution of one length for a state.

use std::ops::ControlFlow::{self, Break, Continue};

use pdbforge_core::permutation::State;

use super::batched::{Solutions, Step, WIDE};
use super::commuting::Pairs;
use super::guide::Guide;
use crate::{Clock, Effort, Outcome};

/// Gives `found` each solution of a `length`, which is by default the optimal one. The flag says whether the list is
/// complete.
pub fn solve_wholly(
    guide: Guide<'_>,
    state: &State,
    length: Option<u32>,
    effort: &Effort,
    mut found: impl FnMut(&[usize]) -> ControlFlow<()>,
) -> (Outcome<usize>, bool) {
    let clock = Clock::start(effort);
    let mut outcome = match length {
        Some(length) => Outcome { lower_bound: length, ..Outcome::new(guide.estimate(state)) },
        None => guide.solve(state, effort),
    };
    if length.is_none() && outcome.moves.is_none() {
        return (outcome, false);
    }
    let puzzle = guide.puzzle();
    let pairs = Pairs::new(puzzle);
    let solves = |steps: &[usize]| {
        puzzle.is_solved(&steps.iter().fold(state.clone(), |state, &step| puzzle.moved(&state, step)))
    };
    // With a partial goal, `U D` is `D U`, which has reached the goal before its end if `D` alone does.
    let ends_needlessly = |steps: &[usize]| {
        length.is_some() && pairs.possible_last(steps).any(|at| solves(&[&steps[..at], &steps[at + 1..]].concat()))
    };
    let mut found = |steps: &[usize]| {
        if pairs.is_first_of_its_kind(steps) && !ends_needlessly(steps) { found(steps) } else { Continue(()) }
    };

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
