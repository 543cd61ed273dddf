//! Searches many subtrees at once, on a stack whose nodes are expanded in vector lanes or on a GPU.
//!
//! Such a stack keeps no paths, so it tells only which subtree holds a solution. That subtree is cut up and searched
//! again, until the part with the solution is small enough for a depth-first search that keeps its path.

use std::sync::atomic::Ordering::Relaxed;
use std::thread::Scope;

use super::iteration::{Cut, Iteration};
use super::turns;
use super::walk::Walk;
use super::walker::{Turn, Walker};
use crate::record::Done;
use crate::schedule::{Findings, Finished, NO_SUBTREE};
use crate::stack::{Pace, Stack};

/// The subtree with the solution is searched on a stack again if the earlier subtrees had this many nodes each.
/// Otherwise walkers search it.
const NODES_TO_STACK_AGAIN: usize = 1 << 14;
/// The count of parts that the subtree is cut into, for a stack and for walkers.
const STACKED_PARTS: usize = 1 << 10;
const WALKED_PARTS: usize = 4;

/// Makes an empty stack, unless its device has failed.
pub type NewStack<'a, Root> = dyn Fn() -> Option<Box<dyn Stack<Root> + 'a>> + Sync + 'a;

/// Searches all of an iteration's subtrees up to the first with a solution, and finds that solution. It does not
/// find the next bound.
pub fn search<W: Walk>(
    iteration: &Iteration<'_>,
    start: &(impl Fn() -> W + Sync),
    stack: &NewStack<'_, W::Root>,
    walkers: &mut Vec<Walker<W>>,
) {
    let search_all = || std::thread::scope(|scope| work(iteration, start, stack, &mut walkers[0], scope));
    let expanded = iteration.schedule.run(search_all);
    let winner = iteration.schedule.winner();
    let Some(subtree) = iteration.subtrees.get(winner).filter(|_| !iteration.schedule.is_led()) else { return };
    let is_large = expanded as usize / (winner + 1) > NODES_TO_STACK_AGAIN;
    let parts = if is_large { STACKED_PARTS } else { WALKED_PARTS };
    let cut = Cut::by_level(iteration.terms, &mut walkers[0], &subtree.path, parts);
    let within = Iteration::new(iteration.terms, cut, |parts, findings| iteration.schedule.for_parts(parts, findings));
    if is_large {
        search(&within, start, stack, walkers);
    } else {
        turns::search(&within, start, walkers);
    }
    let (Finished { mut findings, has_expired, .. }, _) = within.finish();
    if has_expired {
        iteration.schedule.expire();
    }
    if let Some(solution) = &mut findings.solution {
        solution.subtree = winner;
    }
    iteration.schedule.add_findings(findings);
}

/// Searches subtrees until none is left, and recruits any thread that becomes idle. Returns its count of nodes.
fn work<'s, W: Walk>(
    iteration: &'s Iteration<'_>,
    start: &'s (impl Fn() -> W + Sync),
    new_stack: &'s NewStack<'_, W::Root>,
    walker: &mut Walker<W>,
    scope: &'s Scope<'s, '_>,
) -> u64 {
    let Some(mut stack) = new_stack() else {
        iteration.schedule.expire();
        return 0;
    };
    let Pace { batches_per_check, batches_per_report, is_one_of_several } = stack.pace();
    let mut findings = Findings::default();
    let mut nearest = vec![u32::MAX; iteration.subtrees.len()];
    let mut in_hand = Vec::new();
    let mut winner = NO_SUBTREE;
    let mut batches_since_check = 0;
    for batch in 1.. {
        if iteration.schedule.winner() < winner {
            winner = iteration.schedule.winner();
            stack.keep_before(winner);
        }
        fill(iteration, &mut *stack, walker, &mut findings, &mut nearest, &mut in_hand);
        if stack.is_empty() || stack.has_failed() {
            break;
        }
        if batches_since_check == 0 {
            stack.raise_earliest();
            if is_one_of_several {
                iteration.schedule.recruit(scope, move || {
                    work(iteration, start, new_stack, &mut Walker::new(start()), scope);
                });
            }
        }
        batches_since_check = (batches_since_check + 1) % batches_per_check;
        if batches_since_check == 0 && iteration.schedule.must_stop(findings.generated) {
            break;
        }
        if let Some(subtree) = stack.expand(iteration.terms.automaton, &mut findings, &mut nearest) {
            iteration.schedule.add_winner(subtree);
        }
        if batch % batches_per_report == 0 && iteration.schedule.is_recorded() {
            report(iteration, &mut *stack, &mut in_hand, &mut nearest, &mut findings);
        }
    }
    report(iteration, &mut *stack, &mut in_hand, &mut nearest, &mut findings);
    for (subtree, nearest) in iteration.subtrees.iter().zip(nearest) {
        subtree.nearest.fetch_min(nearest, Relaxed);
    }
    let expanded = findings.expanded;
    iteration.schedule.add_findings(findings);
    expanded
}

/// Reports those of the subtrees `in_hand` that have no node left on the stack, and takes them off that list.
fn report<Root>(
    iteration: &Iteration<'_>,
    stack: &mut dyn Stack<Root>,
    in_hand: &mut Vec<usize>,
    nearest: &mut [u32],
    findings: &mut Findings,
) {
    stack.catch_up(nearest);
    if stack.has_failed() {
        return iteration.schedule.expire();
    }
    if !iteration.schedule.is_recorded() {
        return;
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
    stack: &mut dyn Stack<W::Root>,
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
            walker.walk.root(),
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
