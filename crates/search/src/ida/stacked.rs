//! Searches many subtrees at once, on a stack whose nodes are expanded in vector lanes.
//!
//! Such a stack keeps no paths, so it tells only which subtree holds a solution. That subtree is cut up and searched
//! again, until the part with the solution is small enough for a depth-first search that keeps its path.

use std::sync::atomic::Ordering::Relaxed;
use std::thread::Scope;

use super::automaton::Automaton;
use super::iteration::{Cut, Iteration};
use super::turns;
use super::walk::Walk;
use super::walker::{Turn, Walker};
use crate::record::Done;
use crate::schedule::{Findings, NO_SUBTREE};

/// The batches between checks of the clock and of the schedule.
const BATCHES: usize = 16;
/// The batches between reports of the subtrees that are done, which take some milliseconds.
const BATCHES_PER_REPORT: usize = 1024;
/// The subtree with the solution is searched on a stack again if the earlier subtrees had this many nodes each.
/// Otherwise walkers search it.
const NODES_TO_STACK_AGAIN: usize = 1 << 14;
/// The count of parts that the subtree is cut into, for a stack and for walkers.
const STACKED_PARTS: usize = 1 << 10;
const WALKED_PARTS: usize = 4;

/// Nodes that wait to be expanded, each with the number of its subtree.
pub trait Stack<W> {
    /// Whether it has enough nodes for a whole batch.
    fn is_full(&self) -> bool;

    fn is_empty(&self) -> bool;

    /// Adds a subtree's root. The automaton is in `state` there.
    fn push(&mut self, root: &W, moves_left: u32, automaton: &Automaton, state: u32, subtree: usize);

    /// Expands a batch, counts its nodes, and lowers each subtree's `nearest` estimate. Returns the first subtree in
    /// which it found a solution.
    fn expand(&mut self, automaton: &Automaton, findings: &mut Findings, nearest: &mut [u32]) -> Option<usize>;

    /// The subtree of each node.
    fn subtrees(&self) -> &[u32];

    /// Moves the earliest subtrees' nodes to the top, so that they are expanded next.
    fn raise_earliest(&mut self);

    /// Drops the nodes of this subtree and all later ones.
    fn keep_before(&mut self, subtree: usize);
}

/// Makes an empty stack.
pub type NewStack<'a, W> = dyn Fn() -> Box<dyn Stack<W> + 'a> + Sync + 'a;

/// Searches all of an iteration's subtrees up to the first with a solution, and finds that solution. It does not
/// find the next bound.
pub fn search<W: Walk>(
    iteration: &Iteration<'_>,
    start: &(impl Fn() -> W + Sync),
    stack: &NewStack<'_, W>,
    walkers: &mut Vec<Walker<W>>,
) {
    let expanded = std::thread::scope(|scope| work(iteration, start, stack, &mut walkers[0], scope));
    let winner = iteration.schedule.winner();
    let Some(subtree) = iteration.subtrees.get(winner) else { return };
    let is_large = expanded as usize / (winner + 1) > NODES_TO_STACK_AGAIN;
    let parts = if is_large { STACKED_PARTS } else { WALKED_PARTS };
    let cut = Cut::by_level(iteration.terms, &mut walkers[0], &subtree.path, parts);
    let within = Iteration::new(iteration.terms, cut, |parts, findings| iteration.schedule.for_parts(parts, findings));
    if is_large {
        search(&within, start, stack, walkers);
    } else {
        turns::search(&within, start, walkers);
    }
    if within.schedule.has_expired() {
        iteration.schedule.expire();
    }
    let (mut findings, _) = within.finish();
    if let Some(solution) = &mut findings.solution {
        solution.subtree = winner;
    }
    iteration.schedule.add_findings(findings);
}

/// Searches subtrees until none is left, and recruits any thread that becomes idle. Returns its count of nodes.
fn work<'s, W: Walk>(
    iteration: &'s Iteration<'_>,
    start: &'s (impl Fn() -> W + Sync),
    new_stack: &'s NewStack<'_, W>,
    walker: &mut Walker<W>,
    scope: &'s Scope<'s, '_>,
) -> u64 {
    let mut stack = new_stack();
    let mut findings = Findings::default();
    let mut nearest = vec![u32::MAX; iteration.subtrees.len()];
    let mut in_hand = Vec::new();
    let mut winner = NO_SUBTREE;
    for batch in 0.. {
        if iteration.schedule.winner() < winner {
            winner = iteration.schedule.winner();
            stack.keep_before(winner);
        }
        fill(iteration, &mut *stack, walker, &mut findings, &mut nearest, &mut in_hand);
        if stack.is_empty() || (batch % BATCHES == BATCHES - 1 && iteration.schedule.must_stop(findings.generated)) {
            break;
        }
        if batch % BATCHES == 0 {
            stack.raise_earliest();
            iteration.schedule.recruit(scope, move || {
                work(iteration, start, new_stack, &mut Walker::new(start()), scope);
            });
        }
        if batch % BATCHES_PER_REPORT == BATCHES_PER_REPORT - 1 {
            report(iteration, &*stack, &mut in_hand, &nearest, &mut findings);
        }
        if let Some(subtree) = stack.expand(iteration.terms.automaton, &mut findings, &mut nearest) {
            iteration.schedule.add_winner(subtree);
        }
    }
    report(iteration, &*stack, &mut in_hand, &nearest, &mut findings);
    for (subtree, nearest) in iteration.subtrees.iter().zip(nearest) {
        subtree.nearest.fetch_min(nearest, Relaxed);
    }
    let expanded = findings.expanded;
    iteration.schedule.add_findings(findings);
    expanded
}

/// Reports those of the subtrees `in_hand` that have no node left on the stack, and takes them off that list.
fn report<W>(
    iteration: &Iteration<'_>,
    stack: &dyn Stack<W>,
    in_hand: &mut Vec<usize>,
    nearest: &[u32],
    findings: &mut Findings,
) {
    if !iteration.schedule.is_recorded() {
        return in_hand.clear();
    }
    let mut open = stack.subtrees().to_vec();
    open.sort_unstable();
    // The nodes of the winner, and of later subtrees, may have been dropped.
    let winner = iteration.schedule.winner();
    let mut done = Vec::new();
    for subtree in in_hand.extract_if(.., |&mut subtree| open.binary_search(&(subtree as u32)).is_err()) {
        if subtree < winner {
            done.push(Done { subtree, promise: nearest[subtree].into() });
        }
    }
    iteration.schedule.set_done(&done, findings);
}

/// Adds the roots of further subtrees, until the stack is full or none is left.
fn fill<W: Walk>(
    iteration: &Iteration<'_>,
    stack: &mut dyn Stack<W>,
    walker: &mut Walker<W>,
    findings: &mut Findings,
    nearest: &mut [u32],
    in_hand: &mut Vec<usize>,
) {
    while !stack.is_full() {
        let Some(subtree) = iteration.schedule.take() else { return };
        let path = &iteration.subtrees[subtree].path;
        if walker.go_to(path, iteration.terms.automaton) == Turn::Goal {
            return iteration.schedule.add_winner(subtree);
        }
        stack.push(
            &walker.walk,
            iteration.terms.bound - path.len() as u32,
            iteration.terms.automaton,
            walker.state,
            subtree,
        );
        nearest[subtree] = walker.walk.value();
        in_hand.push(subtree);
        findings.expanded += 1;
    }
}
