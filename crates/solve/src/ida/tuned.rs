//! IDA* that waits neither for memory nor on one core.
//!
//! An iteration is cut into subtrees. Each thread searches several at once, a node from each in
//! turn, so that one's table entries arrive while it works on the others. Subtrees that came nearest
//! to the goal in the iteration before go first, which shortens the last one. Of those that hold a
//! solution the first wins, so the solution is the same on any number of threads.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread::Scope;

use multiversion::multiversion;

use super::automaton::Automaton;
use super::lane::{Findings, Lane, NO_SUBTREE, Turn};
use super::walk::{Walk, steps};
use crate::effort::{Clock, Effort, Outcome};

/// The subtrees that one thread searches at once.
const LANES: usize = 4;
/// The turns that each lane gets between looks at the clock and at the other threads.
const TURNS: usize = 256;
/// An iteration has a subtree for every so many nodes of the one before, up to a limit.
const NODES_PER_SUBTREE: u64 = 64;
const MOST_SUBTREES: u64 = 1 << 14;
/// With fewer subtrees than this, another thread is not worth starting.
const SUBTREES_TO_SHARE: usize = 256;

/// Searches from where `start` walks begin. Given the nodes expanded so far, `automaton` returns
/// the best one that is worth making by then.
pub fn solve<'a, W: Walk>(
    start: impl Fn() -> W + Sync,
    automaton: impl Fn(u64) -> &'a Automaton,
    effort: &Effort,
) -> Outcome<u8> {
    let mut lanes = vec![Lane::new(start())];
    let clock = effort.start();
    let mut outcome = Outcome::new(lanes[0].walk.value());
    let mut last_size = 0;
    let mut before = Vec::new();
    loop {
        let mut iteration = Iteration {
            start: &start,
            automaton: automaton(outcome.expanded),
            bound: outcome.lower_bound,
            effort,
            clock,
            subtrees: Vec::new(),
            next: 0.into(),
            winner: NO_SUBTREE.into(),
            expired: false.into(),
            findings: Mutex::new(Findings::new()),
        };
        iteration.split(&mut lanes[0], (last_size / NODES_PER_SUBTREE).min(MOST_SUBTREES) as usize);
        iteration.order(&before);
        std::thread::scope(|scope| iteration.work(&mut lanes, scope));

        let findings = iteration.findings.into_inner().unwrap_or_else(PoisonError::into_inner);
        last_size = findings.expanded;
        before = iteration.subtrees;
        before.sort_unstable_by(|a, b| a.path.cmp(&b.path));
        outcome.generated += findings.generated;
        outcome.expanded += findings.expanded;
        outcome.moves = findings.solution.map(|solution| solution.moves);
        if outcome.moves.is_some() || iteration.expired.into_inner() || findings.next_bound == u32::MAX {
            return outcome;
        }
        outcome.lower_bound = findings.next_bound;
    }
}

struct Subtree {
    path: Vec<u8>,
    /// The least estimate within it, once it has been searched.
    nearest: AtomicU32,
}

/// The least estimate in the old subtrees that hold `path` or lie below it. In dictionary order, the
/// one that holds it comes just before it, and the others just after.
fn nearest_before(path: &[u8], before: &[Subtree]) -> u32 {
    let at = before.partition_point(|old| *old.path < *path);
    let mut nearest = u32::MAX;
    if let Some(above) = before[..at].last()
        && path.starts_with(&above.path)
    {
        nearest = above.nearest.load(Relaxed);
    }
    for below in before[at..].iter().take_while(|old| old.path.starts_with(path)) {
        nearest = nearest.min(below.nearest.load(Relaxed));
    }
    nearest
}

/// A search to one bound, which all of its threads share.
struct Iteration<'a, Start> {
    start: &'a Start,
    automaton: &'a Automaton,
    bound: u32,
    effort: &'a Effort,
    clock: Clock<'a>,
    /// In the order that they are searched.
    subtrees: Vec<Subtree>,
    /// The first subtree that no lane has taken.
    next: AtomicUsize,
    /// The first subtree in which a solution has been found.
    winner: AtomicUsize,
    expired: AtomicBool,
    findings: Mutex<Findings>,
}

impl<W: Walk, Start: Fn() -> W + Sync> Iteration<'_, Start> {
    /// Expands the top of the tree, level by level, until it has `wanted` subtrees.
    fn split(&mut self, lane: &mut Lane<W>, wanted: usize) {
        let mut findings = Findings::new();
        let mut paths = vec![Vec::new()];
        let mut has_deepened = true;
        while paths.len() < wanted && has_deepened {
            has_deepened = false;
            for path in std::mem::take(&mut paths) {
                if lane.go_to(&path, self.automaton) == Turn::Goal {
                    paths.push(path);
                    continue;
                }
                let children = lane.expand(self.bound, &mut findings);
                paths.extend(steps(children).map(|step| [&path[..], &[step]].concat()));
                has_deepened = true;
            }
        }
        self.subtrees = paths.into_iter().map(|path| Subtree { path, nearest: u32::MAX.into() }).collect();
        self.findings = Mutex::new(findings);
    }

    /// Sorts the subtrees by how near the goal they came `before`. Those are in dictionary order.
    fn order(&mut self, before: &[Subtree]) {
        self.subtrees.sort_by_cached_key(|subtree| nearest_before(&subtree.path, before));
    }

    /// Searches subtrees until none is left, and brings in any thread that falls idle.
    fn work<'s>(&'s self, lanes: &mut Vec<Lane<W>>, scope: &'s Scope<'s, '_>) {
        let count = LANES.min(self.subtrees.len());
        lanes.resize_with(count.max(lanes.len()), || Lane::new((self.start)()));
        let mut findings = Findings::new();
        let mut busy = Vec::new();
        for lane in lanes {
            lane.subtree = NO_SUBTREE;
            if self.assign(lane, Turn::Done, &mut findings) {
                busy.push(lane);
            }
        }
        while !busy.is_empty() {
            if self.is_worth_sharing()
                && let Some(loan) = self.effort.borrow()
            {
                scope.spawn(move || {
                    self.work(&mut Vec::new(), scope);
                    drop(loan);
                });
            }
            take_turns(self, &mut busy, &mut findings);
            let winner = self.winner.load(Relaxed);
            busy.retain(|lane| lane.subtree < winner);
            if !busy.is_empty() && self.clock.expired() {
                self.expired.store(true, Relaxed);
                break;
            }
        }
        self.findings.lock().unwrap_or_else(PoisonError::into_inner).add(findings);
    }

    fn is_worth_sharing(&self) -> bool {
        let of_use = self.subtrees.len().min(self.winner.load(Relaxed));
        self.subtrees.len() >= SUBTREES_TO_SHARE && self.next.load(Relaxed) < of_use
    }

    /// Notes how a lane's subtree ended, and gives it the next one if any is still of use.
    #[inline(never)]
    fn assign(&self, lane: &mut Lane<W>, mut ending: Turn, findings: &mut Findings) -> bool {
        while ending == Turn::Done {
            if let Some(done) = self.subtrees.get(lane.subtree) {
                done.nearest.store(lane.nearest, Relaxed);
            }
            lane.subtree = self.next.fetch_add(1, Relaxed);
            match self.subtrees.get(lane.subtree) {
                Some(next) if lane.subtree < self.winner.load(Relaxed) => {
                    ending = lane.go_to(&next.path, self.automaton)
                }
                _ => return false,
            }
        }
        if ending == Turn::Goal {
            self.winner.fetch_min(lane.subtree, Relaxed);
            findings.add_solution(lane.solution());
        }
        ending == Turn::More
    }
}

/// The inner loop, in which each busy lane expands a node in turn.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn take_turns<W: Walk, Start: Fn() -> W + Sync>(
    iteration: &Iteration<'_, Start>,
    busy: &mut Vec<&mut Lane<W>>,
    findings: &mut Findings,
) {
    for _ in 0..TURNS {
        let mut index = 0;
        while let Some(lane) = busy.get_mut(index) {
            let turn = lane.turn(iteration.automaton, iteration.bound, findings);
            if turn == Turn::More || iteration.assign(lane, turn, findings) {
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
