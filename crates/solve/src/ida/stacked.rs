//! Searches many subtrees at once, on a stack whose nodes are expanded in vector lanes.
//!
//! Such a stack keeps no paths, and tells only which subtree holds a solution. That one is cut up and searched
//! again, until it is small enough for a plain walk.

use std::sync::atomic::Ordering::Relaxed;
use std::thread::Scope;

use super::automaton::Automaton;
use super::iteration::Iteration;
use super::lane::{Findings, Lane, NO_SUBTREE, Turn};
use super::turns;
use super::walk::Walk;

/// The batches between looks at the clock and at the other threads.
const BATCHES: usize = 16;
/// The subtree with the solution is stacked again if the others had so many nodes each.
const NODES_TO_STACK_AGAIN: usize = 1 << 14;
/// It is cut into so many, if it is stacked and if it is walked.
const STACKED_PARTS: usize = 1 << 10;
const WALKED_PARTS: usize = 4;

/// Nodes that wait to be expanded, each with the number of its subtree.
pub trait Stack<W> {
    /// Whether it has all the nodes that it expands at once.
    fn is_full(&self) -> bool;

    fn is_empty(&self) -> bool;

    /// Adds a subtree's root. The automaton is in `state` there.
    fn push(&mut self, root: &W, moves_left: u32, automaton: &Automaton, state: u32, subtree: usize);

    /// Expands a batch, counts its nodes, and lowers each subtree's `nearest` estimate. Returns the first subtree in
    /// which it found a solution.
    fn expand(&mut self, automaton: &Automaton, findings: &mut Findings, nearest: &mut [u32]) -> Option<usize>;

    /// Has the earliest subtrees' nodes expanded next.
    fn raise_earliest(&mut self);

    /// Drops the nodes of this subtree and all later ones.
    fn keep_before(&mut self, subtree: usize);
}

/// Makes an empty stack.
pub type NewStack<'a, W> = dyn Fn() -> Box<dyn Stack<W> + 'a> + Sync + 'a;

/// Searches all of an iteration's subtrees that are of use, and finds the winner's first solution. It does not
/// find the next bound.
pub fn search<W: Walk>(
    iteration: &Iteration<'_>,
    start: &(impl Fn() -> W + Sync),
    stack: &NewStack<'_, W>,
    lanes: &mut Vec<Lane<W>>,
) {
    let expanded = std::thread::scope(|scope| work(iteration, start, stack, &mut lanes[0], scope));
    let Some(winner) = iteration.subtrees.get(iteration.winner()) else { return };
    let mut within = iteration.again();
    let nodes_per_subtree = expanded as usize / (iteration.winner() + 1);
    if nodes_per_subtree > NODES_TO_STACK_AGAIN {
        within.split(&mut lanes[0], &winner.path, STACKED_PARTS);
        search(&within, start, stack, lanes);
    } else {
        within.split(&mut lanes[0], &winner.path, WALKED_PARTS);
        turns::search(&within, start, lanes);
    }
    if within.has_expired() {
        iteration.expire();
    }
    iteration.add_findings(within.finish().0);
}

/// Searches subtrees until none is left, and brings in any thread that falls idle. Returns its count of nodes.
fn work<'s, W: Walk>(
    iteration: &'s Iteration<'_>,
    start: &'s (impl Fn() -> W + Sync),
    new_stack: &'s NewStack<'_, W>,
    lane: &mut Lane<W>,
    scope: &'s Scope<'s, '_>,
) -> u64 {
    let mut stack = new_stack();
    let mut findings = Findings::new();
    let mut nearest = vec![u32::MAX; iteration.subtrees.len()];
    let mut winner = NO_SUBTREE;
    for batch in 0.. {
        if iteration.winner() < winner {
            winner = iteration.winner();
            stack.keep_before(winner);
        }
        fill(iteration, &mut *stack, lane, &mut findings, &mut nearest);
        if stack.is_empty() || (batch % BATCHES == BATCHES - 1 && iteration.must_stop(&findings)) {
            break;
        }
        if batch % BATCHES == 0 {
            stack.raise_earliest();
        }
        if batch % BATCHES == 0
            && let Some(loan) = iteration.borrow_thread()
        {
            scope.spawn(move || {
                work(iteration, start, new_stack, &mut Lane::new(start()), scope);
                drop(loan);
            });
        }
        if let Some(subtree) = stack.expand(iteration.automaton, &mut findings, &mut nearest) {
            iteration.add_winner(subtree);
        }
    }
    for (subtree, nearest) in iteration.subtrees.iter().zip(nearest) {
        subtree.nearest.fetch_min(nearest, Relaxed);
    }
    let expanded = findings.expanded;
    iteration.add_findings(findings);
    expanded
}

/// Adds the roots of further subtrees, until the stack is full or none is left.
fn fill<W: Walk>(
    iteration: &Iteration<'_>,
    stack: &mut dyn Stack<W>,
    lane: &mut Lane<W>,
    findings: &mut Findings,
    nearest: &mut [u32],
) {
    while !stack.is_full() {
        let Some(subtree) = iteration.take() else { return };
        let path = &iteration.subtrees[subtree].path;
        if lane.go_to(path, iteration.automaton) == Turn::Goal {
            return iteration.add_winner(subtree);
        }
        stack.push(&lane.walk, iteration.bound - path.len() as u32, iteration.automaton, lane.state, subtree);
        nearest[subtree] = lane.walk.value();
        findings.expanded += 1;
    }
}
