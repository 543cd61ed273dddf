//! Searches a few subtrees at once, a node from each in turn, so that one's table entries arrive while the thread
//! works on the others.

use std::sync::atomic::Ordering::Relaxed;
use std::thread::Scope;

use pdbforge_kernel::Avx2;

use super::iteration::Iteration;
use super::lane::{Findings, Lane, NO_SUBTREE, Turn};
use super::walk::Walk;

/// The subtrees that one thread searches at once.
const LANES: usize = 4;
/// The turns that each lane gets between looks at the clock and at the other threads.
const TURNS: usize = 256;

/// Searches all of an iteration's subtrees that are of use. This thread's `lanes` are kept for the next.
pub fn search<W: Walk>(iteration: &Iteration<'_>, start: &(impl Fn() -> W + Sync), lanes: &mut Vec<Lane<W>>) {
    std::thread::scope(|scope| work(iteration, start, lanes, scope));
}

/// Searches subtrees until none is left, and brings in any thread that falls idle.
fn work<'s, W: Walk>(
    iteration: &'s Iteration<'_>,
    start: &'s (impl Fn() -> W + Sync),
    lanes: &mut Vec<Lane<W>>,
    scope: &'s Scope<'s, '_>,
) {
    let count = LANES.min(iteration.subtrees.len());
    lanes.resize_with(count.max(lanes.len()), || Lane::new(start()));
    let mut findings = Findings::new();
    let mut busy = Vec::new();
    for lane in lanes {
        lane.subtree = NO_SUBTREE;
        if assign(iteration, lane, Turn::Done, &mut findings) {
            busy.push(lane);
        }
    }
    while !busy.is_empty() {
        if let Some(loan) = iteration.borrow_thread() {
            scope.spawn(move || {
                work(iteration, start, &mut Vec::new(), scope);
                drop(loan);
            });
        }
        Avx2::run_or_portable(
            iteration.kernel(),
            #[inline(always)]
            || take_turns(iteration, &mut busy, &mut findings),
        );
        let winner = iteration.winner();
        busy.retain(|lane| lane.subtree < winner);
        if !busy.is_empty() && iteration.must_stop(&findings) {
            break;
        }
    }
    iteration.add_findings(findings);
}

/// Notes how a lane's subtree ended, and gives it the next one if any is still of use.
#[inline(never)]
fn assign(iteration: &Iteration<'_>, lane: &mut Lane<impl Walk>, mut ending: Turn, findings: &mut Findings) -> bool {
    while ending == Turn::Done {
        if let Some(done) = iteration.subtrees.get(lane.subtree) {
            done.nearest.store(lane.nearest, Relaxed);
        }
        let Some(next) = iteration.take() else { return false };
        lane.subtree = next;
        ending = lane.go_to(&iteration.subtrees[next].path, iteration.automaton);
    }
    if ending == Turn::Goal {
        iteration.add_winner(lane.subtree);
        findings.add_solution(lane.solution());
    }
    ending == Turn::More
}

/// The inner loop, in which each busy lane expands a node in turn.
#[inline(always)]
fn take_turns<W: Walk>(iteration: &Iteration<'_>, busy: &mut Vec<&mut Lane<W>>, findings: &mut Findings) {
    for _ in 0..TURNS {
        let mut index = 0;
        while let Some(lane) = busy.get_mut(index) {
            let turn = lane.turn(iteration.automaton, iteration.bound, findings);
            if turn == Turn::More || assign(iteration, lane, turn, findings) {
                // That lane is half-way between two of its turns.
                if let Some(lane) = busy.get_mut((index + LANES / 2) % LANES) {
                    lane.walk.prefetch_further();
                }
                index += 1;
            } else {
                busy.swap_remove(index);
            }
        }
    }
}
