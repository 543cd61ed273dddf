//! IDA* that waits neither for memory nor on one core.
//!
//! An [`Iteration`] is cut into subtrees, and each thread searches several at once: by [turns](super::turns), or
//! [stacked](super::stacked) in vector lanes. Subtrees that came nearest to the goal in the iteration before go first,
//! which shortens the last one. Of those that hold a solution the first wins, and gives its first solution. So that
//! is the same on any number of threads, and with any kernel.

use super::automaton::Automaton;
use super::iteration::Iteration;
use super::lane::Lane;
use super::stacked::{self, NewStack};
use super::turns;
use super::walk::Walk;
use crate::effort::{Effort, Outcome};

/// An iteration has a subtree for every so many nodes of the one before, up to a limit.
const NODES_PER_SUBTREE: u64 = 64;
const MOST_SUBTREES: u64 = 1 << 14;

/// An iteration is large if the one before had so many nodes. A smaller one would leave most lanes empty.
const LARGE_NODES: u64 = 1 << 10;
/// Its limit on subtrees is the root of those nodes times this, but no more than some 60 MB hold.
const SUBTREES_PER_ROOT: u64 = 12;
const MOST_LARGE_SUBTREES: u64 = 1 << 19;
/// Lanes get through nodes about so much sooner, so an automaton takes as many more to repay its making.
const GAIN_OF_LANES: u64 = 16;

/// How the large iterations of a heuristic that has vector lanes are searched.
pub struct Large<'a, W> {
    /// Without stacks they are walked, but are otherwise the same.
    pub stacks: Option<&'a NewStack<'a, W>>,
    /// That of every solution's length. Each bound is the next such length.
    pub parity: u32,
}

/// An iteration that is over.
struct Finished {
    bound: u32,
    expanded: u64,
}

/// Searches from where `start` walks begin. Given the nodes expanded so far, `automaton` returns
/// the best one that is worth making by then.
pub fn solve<'a, W: Walk>(
    start: impl Fn() -> W + Sync,
    large: Option<Large<'_, W>>,
    automaton: impl Fn(u64) -> &'a Automaton,
    effort: &Effort,
) -> Outcome<u8> {
    let mut lanes = vec![Lane::new(start())];
    let clock = effort.start();
    let mut outcome = Outcome::new(lanes[0].walk.value());
    let gain = if large.is_some() { GAIN_OF_LANES } else { 1 };
    let mut finished: Vec<Finished> = Vec::new();
    let mut before = Vec::new();
    while !effort.is_content_with(&outcome) {
        let bound = outcome.lower_bound;
        let last_size = finished.last().map_or(0, |last| last.expanded);
        let large = large.as_ref().filter(|_| last_size >= LARGE_NODES);
        let mut iteration = Iteration::new(automaton(outcome.expanded / gain), bound, effort, clock);
        match large.and_then(|_| bound_of_split(&finished, last_size)) {
            Some(earlier) => iteration.split_beyond(&mut lanes[0], earlier),
            None => iteration.split(&mut lanes[0], &[], (last_size / NODES_PER_SUBTREE).min(MOST_SUBTREES) as usize),
        }
        iteration.order(&before);
        match large.and_then(|large| large.stacks) {
            Some(stacks) => stacked::search(&iteration, &start, stacks, &mut lanes),
            None => turns::search(&iteration, &start, &mut lanes),
        }

        let has_expired = iteration.has_expired();
        let (findings, subtrees) = iteration.finish();
        before = subtrees;
        finished.push(Finished { bound, expanded: findings.expanded });
        outcome.generated += findings.generated;
        outcome.expanded += findings.expanded;
        outcome.moves = findings.solution.map(|solution| solution.moves);
        let next_bound = match large {
            Some(large) => bound + 1 + (bound + 1 + large.parity) % 2,
            None => findings.next_bound,
        };
        if outcome.moves.is_some() || has_expired || next_bound == u32::MAX {
            return outcome;
        }
        outcome.lower_bound = next_bound;
    }
    outcome
}

/// The bound of the latest iteration that had no more nodes than a large one should have subtrees, if any had.
fn bound_of_split(finished: &[Finished], last_size: u64) -> Option<u32> {
    let wanted = (last_size / NODES_PER_SUBTREE).min(SUBTREES_PER_ROOT * last_size.isqrt()).min(MOST_LARGE_SUBTREES);
    finished.iter().rfind(|earlier| earlier.expanded <= wanted).map(|earlier| earlier.bound)
}
