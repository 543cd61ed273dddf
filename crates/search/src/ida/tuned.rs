//! IDA* on all cores, which hides the latency of its table lookups.
//!
//! An [`Iteration`] is cut into subtrees, and each thread searches several at once: by [turns](super::turns), or
//! [stacked](super::stacked) in vector lanes. The subtrees that came nearest to the goal in the previous iteration go
//! first, which shortens the last iteration. The result is the first solution of the first subtree that has one, and
//! so is the same on any number of threads and with any kernel.

use super::automaton::Automaton;
use super::iteration::{Cut, Iteration, Terms};
use super::stacked::{self, NewStack};
use super::turns;
use super::walk::Walk;
use super::walker::Walker;
use crate::effort::{Clock, Effort, Outcome};
use crate::schedule::{Finished, Schedule};

/// An iteration has a subtree for every so many nodes of the one before, up to a limit.
const NODES_PER_SUBTREE: u64 = 64;
const MOST_SUBTREES: u64 = 1 << 14;

/// An iteration is large if the one before had so many nodes. A smaller one would leave most lanes empty.
const LARGE_NODES: u64 = 1 << 10;
/// A large iteration has at most `min(SUBTREES_PER_ROOT * sqrt(nodes), MOST_LARGE_SUBTREES)` subtrees. More subtrees
/// order the search better, but each costs a walk to its root, and the most take about 60 MB.
const SUBTREES_PER_ROOT: u64 = 12;
const MOST_LARGE_SUBTREES: u64 = 1 << 19;
/// Vector lanes expand nodes about so many times as fast. An automaton takes as long to make, so it needs that many
/// times the nodes to repay its making.
const GAIN_OF_LANES: u64 = 16;

/// How the large iterations of a heuristic that has vector lanes are searched.
pub struct Large<'a, Root> {
    /// Without stacks they are walked, but are otherwise the same.
    pub stacks: Option<&'a NewStack<'a, Root>>,
    /// A device's stacks, which take their place once an iteration has had so many nodes.
    pub device: Option<(&'a NewStack<'a, Root>, u64)>,
    /// The parity of every solution's length. Each bound is the next such length.
    pub parity: u32,
}

impl<'a, Root> Large<'a, Root> {
    /// The stacks for an iteration, if the one before had so many nodes.
    fn stacks_after(&self, nodes: u64) -> Option<&'a NewStack<'a, Root>> {
        self.device.filter(|&(_, least_nodes)| nodes >= least_nodes).map(|(stacks, _)| stacks).or(self.stacks)
    }
}

/// The size of an earlier iteration.
struct Size {
    bound: u32,
    expanded: u64,
}

/// Searches from where `start` walks begin. Given the nodes expanded so far, `automaton` returns
/// the best one that is worth making by then.
pub fn solve<'a, W: Walk>(
    start: impl Fn() -> W + Sync,
    large: Option<Large<'_, W::Root>>,
    automaton: impl Fn(u64) -> &'a Automaton,
    effort: &Effort,
) -> Outcome<u8> {
    let mut walkers = vec![Walker::new(start())];
    let clock = Clock::start(effort);
    let mut outcome = Outcome::new(walkers[0].walk.value());
    let gain = if large.is_some() { GAIN_OF_LANES } else { 1 };
    let mut sizes: Vec<Size> = Vec::new();
    let mut before = Vec::new();
    while !effort.is_content_with(&outcome) {
        let bound = outcome.lower_bound;
        let last_size = sizes.last().map_or(0, |last| last.expanded);
        let large = large.as_ref().filter(|_| last_size >= LARGE_NODES);
        let terms = Terms { automaton: automaton(outcome.expanded / gain), bound, kernel: effort.kernel };
        let mut cut = match large.and_then(|_| bound_of_split(&sizes, last_size)) {
            Some(earlier) => Cut::beyond_bound(terms, &mut walkers[0], earlier),
            None => {
                let wanted = (last_size / NODES_PER_SUBTREE).min(MOST_SUBTREES);
                Cut::by_level(terms, &mut walkers[0], &[], wanted as usize)
            }
        };
        cut.sort_by_promise(&before);
        let mut iteration = Iteration::new(terms, cut, |count, findings| Schedule::new(count, findings, effort, clock));
        iteration.resume();
        match large.and_then(|large| large.stacks_after(last_size)) {
            Some(stacks) => stacked::search(&iteration, &start, stacks, &mut walkers),
            None => turns::search(&iteration, &start, &mut walkers),
        }

        let (Finished { findings, has_expired, .. }, subtrees) = iteration.finish();
        before = subtrees;
        sizes.push(Size { bound, expanded: findings.expanded });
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
fn bound_of_split(sizes: &[Size], last_size: u64) -> Option<u32> {
    let wanted = (last_size / NODES_PER_SUBTREE).min(SUBTREES_PER_ROOT * last_size.isqrt()).min(MOST_LARGE_SUBTREES);
    sizes.iter().rfind(|earlier| earlier.expanded <= wanted).map(|earlier| earlier.bound)
}
