//! Searches a few subtrees at once, a node from each in turn, so that the table entries of one subtree arrive
//! while the thread works on the others.

use std::sync::atomic::Ordering::Relaxed;
use std::thread::Scope;

use pdbforge_kernel::Avx2;

use super::iteration::Iteration;
use super::walk::Walk;
use super::walker::{Turn, Walker};
use crate::record::Done;
use crate::schedule::{Findings, NO_SUBTREE};

/// The subtrees that one thread searches at once.
const WALKERS: usize = 4;
/// The turns that each walker gets between checks of the clock and of the schedule.
const TURNS: usize = 256;

/// Searches all of an iteration's subtrees up to the first with a solution. This thread's `walkers` are reused by
/// the next iteration.
pub fn search<W: Walk>(iteration: &Iteration<'_>, start: &(impl Fn() -> W + Sync), walkers: &mut Vec<Walker<W>>) {
    iteration.schedule.run(|| std::thread::scope(|scope| work(iteration, start, walkers, scope)));
}

/// Searches subtrees until none is left, and recruits any thread that becomes idle.
fn work<'s, W: Walk>(
    iteration: &'s Iteration<'_>,
    start: &'s (impl Fn() -> W + Sync),
    walkers: &mut Vec<Walker<W>>,
    scope: &'s Scope<'s, '_>,
) {
    let count = WALKERS.min(iteration.subtrees.len());
    walkers.resize_with(count.max(walkers.len()), || Walker::new(start()));
    let mut findings = Findings::default();
    let mut busy = Vec::new();
    for walker in walkers {
        walker.subtree = NO_SUBTREE;
        if assign(iteration, walker, Turn::Done, &mut findings) {
            busy.push(walker);
        }
    }
    while !busy.is_empty() {
        iteration.schedule.recruit(scope, move || work(iteration, start, &mut Vec::new(), scope));
        Avx2::run_or_portable(
            iteration.terms.kernel,
            #[inline(always)]
            || take_turns(iteration, &mut busy, &mut findings),
        );
        let winner = iteration.schedule.winner();
        busy.retain(|walker| walker.subtree < winner);
        if !busy.is_empty() && iteration.schedule.must_stop(findings.generated) {
            break;
        }
    }
    iteration.schedule.add_findings(findings);
}

/// Notes how a walker's subtree ended, and gives the walker the next subtree if the schedule has one.
#[inline(never)]
fn assign(
    iteration: &Iteration<'_>,
    walker: &mut Walker<impl Walk>,
    mut ending: Turn,
    findings: &mut Findings,
) -> bool {
    while ending == Turn::Done {
        if let Some(done) = iteration.subtrees.get(walker.subtree) {
            done.nearest.store(walker.nearest, Relaxed);
            iteration.schedule.set_done(&[Done { subtree: walker.subtree, promise: walker.nearest.into() }], findings);
        }
        let Some(next) = iteration.schedule.take() else { return false };
        walker.subtree = next;
        ending = walker.go_to(&iteration.subtrees[next].path, iteration.terms.automaton);
    }
    if ending == Turn::Goal {
        iteration.schedule.add_winner(walker.subtree);
        findings.add_solution(walker.solution());
    }
    ending == Turn::More
}

/// The inner loop, in which each busy walker expands a node in turn.
#[inline(always)]
fn take_turns<W: Walk>(iteration: &Iteration<'_>, busy: &mut Vec<&mut Walker<W>>, findings: &mut Findings) {
    for _ in 0..TURNS {
        let mut index = 0;
        while let Some(walker) = busy.get_mut(index) {
            let turn = walker.turn(iteration.terms.automaton, iteration.terms.bound, findings);
            if turn == Turn::More || assign(iteration, walker, turn, findings) {
                // The opposite walker is half-way between two of its turns, so its first prefetches have arrived.
                if let Some(walker) = busy.get_mut((index + WALKERS / 2) % WALKERS) {
                    walker.walk.prefetch_further();
                }
                index += 1;
            } else {
                busy.swap_remove(index);
            }
        }
    }
}
