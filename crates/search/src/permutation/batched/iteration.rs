//! A search for a solution of one length, cut into subtrees.
//!
//! A subtree that was large in the previous iteration is near to many states with low estimates, and so is likelier to
//! hold a solution. Such subtrees go first.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread::Scope;

use pdbforge_core::permutation::State;
use rustc_hash::FxHashMap;

use super::level::{Counts, Level, Scratch, path_up, refill};
use super::rules::{FRONT, Rules};
use super::worker::{Ending, Worker};
use crate::effort::{Clock, Effort};
use crate::record::{self, Done};
use crate::schedule::{Findings, Finished, Schedule, Solution};

/// How large an iteration was.
#[derive(Default)]
pub struct Sizes {
    generated: u64,
    /// Each subtree's size, as `256 * nodes / moves`, where `moves` counts the moves allowed at its root. The key is
    /// the path up from that root, which names the same subtree in the next iteration.
    of_subtrees: FxHashMap<Vec<[u8; 2]>, u64>,
}

pub struct Found {
    pub findings: Findings,
    pub has_expired: bool,
    pub sizes: Sizes,
}

struct Subtree {
    /// The number of its root in `Iteration::roots`.
    root: u32,
    path_up: Vec<[u8; 2]>,
    generated: AtomicU64,
}

pub struct Iteration<'a, const WORDS: usize> {
    rules: &'a Rules<'a, WORDS>,
    roots: Level<WORDS>,
    /// The moves that each root has left.
    left: u32,
    subtrees: Vec<Subtree>,
    schedule: Schedule<'a>,
}

impl<'a, const WORDS: usize> Iteration<'a, WORDS> {
    /// `has_derived` says whether the rules forbid the redundant sequences that are derived from the moves.
    pub fn run(
        rules: &'a Rules<'a, WORDS>,
        has_derived: bool,
        state: &State,
        length: u32,
        before: &Sizes,
        effort: &'a Effort,
        clock: Clock<'a>,
    ) -> Found {
        let wanted = rules.pace.subtrees(before.generated);
        let mut counts = Counts::default();
        let mut scratch = Scratch::default();
        let mut levels = vec![Level::default()];
        levels[0].start(rules, state, length, &mut scratch);
        let mut left = length;
        while let Some(above) = levels.last_mut().filter(|last| left > 0 && (1..wanted).contains(&last.alive.len())) {
            left -= 1;
            let mut level = Level::default();
            let all = above.alive.len() * rules.steps[FRONT].count();
            counts += refill(&mut level, above, rules, left, all, &mut scratch);
            levels.push(level);
        }
        let subtree = |&root: &u32| Subtree { root, path_up: path_up(&levels, root), generated: 0.into() };
        let mut subtrees: Vec<Subtree> = levels[levels.len() - 1].alive.iter().map(subtree).collect();
        subtrees.sort_by_cached_key(|subtree| Reverse(before.of_subtrees.get(&subtree.path_up).copied()));

        let mut schedule = Schedule::new(subtrees.len(), findings_of(counts), effort, clock);
        let paths = subtrees.iter().map(|subtree| subtree.path_up.as_flattened());
        for done in schedule.resume(|| record::key_of(length, has_derived.into(), paths)) {
            subtrees[done.subtree].generated.store(done.promise, Relaxed);
        }
        let iteration = Self { rules, roots: levels.pop().unwrap_or_default(), left, subtrees, schedule };
        iteration.schedule.run(|| std::thread::scope(|scope| iteration.work(scope)));
        // An iteration without a subtree has not yet checked the clock.
        if iteration.subtrees.is_empty() && clock.expired() {
            iteration.schedule.expire();
        }
        iteration.finish()
    }

    /// Searches subtrees until the schedule has no more, and recruits any thread that becomes idle.
    fn work<'s>(&'s self, scope: &'s Scope<'s, '_>) {
        let schedule = &self.schedule;
        let mut worker = Worker::default();
        let mut findings = Findings::default();
        while let Some(number) = schedule.take()
            && !schedule.must_stop(worker.counts.generated)
        {
            schedule.recruit(scope, move || self.work(scope));
            let subtree = &self.subtrees[number];
            let before = worker.counts.generated;
            worker.start_below(self.rules, &self.roots, subtree.root, self.left);
            let must_stop = |counts: Counts| schedule.must_stop(counts.generated) || schedule.winner() < number;
            let ending = worker.search(self.rules, must_stop);
            findings.generated = worker.counts.generated;
            findings.expanded = worker.counts.expanded;
            let size = worker.counts.generated - before;
            subtree.generated.store(size, Relaxed);
            match ending {
                Ending::Exhausted => schedule.set_done(&[Done { subtree: number, promise: size }], &mut findings),
                Ending::Stopped => {}
                Ending::Solved(path) => {
                    schedule.add_winner(number);
                    let moves = in_order(&[path, subtree.path_up.clone()].concat());
                    findings.add_solution(Solution { subtree: number, moves });
                }
            }
        }
        schedule.add_findings(findings);
    }

    fn finish(self) -> Found {
        let sizes = self.subtrees.iter().map(|subtree| subtree.generated.load(Relaxed));
        let searched =
            sizes.enumerate().filter(|&(_, size)| size > 0).map(|(subtree, promise)| Done { subtree, promise });
        let Finished { findings, has_expired, promises_of_ranks } = self.schedule.finish(searched);
        for done in promises_of_ranks {
            self.subtrees[done.subtree].generated.store(done.promise, Relaxed);
        }
        let mut sizes = Sizes { generated: findings.generated, of_subtrees: FxHashMap::default() };
        for Subtree { root, path_up, generated } in self.subtrees {
            let moves = self.roots.nodes[root as usize].moves_after().max(1);
            sizes.of_subtrees.insert(path_up, (generated.into_inner() << 8) / u64::from(moves));
        }
        Found { findings, has_expired, sizes }
    }
}

fn findings_of(counts: Counts) -> Findings {
    Findings { generated: counts.generated, expanded: counts.expanded, ..Findings::default() }
}

/// Turns the path from a solved node up to the root into a solution: first the front's moves in the order that they
/// were chosen, and then the back's in the opposite order.
fn in_order(path_up: &[[u8; 2]]) -> Vec<u8> {
    let is_front = |&&[end, _]: &&[u8; 2]| usize::from(end) == FRONT;
    let front = path_up.iter().rev().filter(is_front);
    let back = path_up.iter().filter(|step| !is_front(step));
    front.chain(back).map(|&[_, step]| step).collect()
}
