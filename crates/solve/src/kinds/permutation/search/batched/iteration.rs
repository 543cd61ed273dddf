//! A search for a solution of one length, cut into subtrees that its threads take one at a time.
//!
//! A subtree that was large in the iteration before is near to many states that look nearly solved, and so likelier
//! to hold a solution. Those go first.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread::Scope;

use pdbforge_core::permutation::State;
use pdbforge_core::permutation::coloured::Batch;
use rustc_hash::FxHashMap;

use super::level::{Counts, Level, path_up, refill};
use super::rules::{FRONT, Rules};
use super::worker::{Ending, Worker};
use crate::effort::{Clock, Effort};

/// An iteration is cut up if the one before generated so many nodes, and then into at least so many subtrees.
const NODES_TO_SPLIT: u64 = 2000;
const FEWEST_SUBTREES: usize = 1000;

/// How large an iteration was.
#[derive(Default)]
pub struct Sizes {
    generated: u64,
    /// For the path up from each subtree's root: its nodes, for each of the root's moves.
    of_subtrees: FxHashMap<Vec<[u8; 2]>, u64>,
}

pub struct Found {
    pub solution: Option<Vec<usize>>,
    pub has_expired: bool,
    pub counts: Counts,
    pub sizes: Sizes,
}

struct Subtree {
    /// Its number in the last of the top levels.
    root: u32,
    path_up: Vec<[u8; 2]>,
    generated: AtomicU64,
}

pub struct Iteration<'a, const WORDS: usize> {
    rules: &'a Rules<'a, WORDS>,
    effort: &'a Effort,
    clock: Clock<'a>,
    roots: Level<WORDS>,
    /// The moves that each root has left.
    left: u32,
    subtrees: Vec<Subtree>,
    /// The first subtree that no thread has taken, and the first that is known to hold a solution.
    next: AtomicUsize,
    winner: AtomicUsize,
    has_expired: AtomicBool,
    /// The counts, and the winner's path up from the goal.
    findings: Mutex<(Counts, Option<Vec<[u8; 2]>>)>,
}

impl<'a, const WORDS: usize> Iteration<'a, WORDS> {
    pub fn run(
        rules: &'a Rules<'a, WORDS>,
        state: &State,
        length: u32,
        before: &Sizes,
        effort: &'a Effort,
        clock: Clock<'a>,
    ) -> Found {
        let wanted = if before.generated < NODES_TO_SPLIT { 1 } else { FEWEST_SUBTREES };
        let mut counts = Counts::default();
        let mut levels = vec![Level::default()];
        levels[0].start(rules, state, length, &mut Batch::default());
        let mut left = length;
        while let Some(above) = levels.last_mut().filter(|last| left > 0 && (1..wanted).contains(&last.alive.len())) {
            left -= 1;
            let mut level = Level::default();
            let all = above.alive.len() * rules.steps[FRONT].len();
            counts += refill(&mut level, above, rules, left, all, &mut Batch::default());
            levels.push(level);
        }
        let subtree = |&root: &u32| Subtree { root, path_up: path_up(&levels, root), generated: 0.into() };
        let mut subtrees: Vec<Subtree> = levels[levels.len() - 1].alive.iter().map(subtree).collect();
        subtrees.sort_by_cached_key(|subtree| Reverse(before.of_subtrees.get(&subtree.path_up).copied()));

        let iteration = Self {
            rules,
            effort,
            clock,
            roots: levels.pop().unwrap_or_default(),
            left,
            subtrees,
            next: 0.into(),
            winner: usize::MAX.into(),
            has_expired: false.into(),
            findings: Mutex::new((counts, None)),
        };
        std::thread::scope(|scope| iteration.work(scope));
        iteration.finish()
    }

    /// Searches subtrees until none is of use, and brings in any thread that falls idle.
    fn work<'s>(&'s self, scope: &'s Scope<'s, '_>) {
        let mut worker = Worker::default();
        loop {
            let number = self.next.fetch_add(1, Relaxed);
            let Some(subtree) = self.subtrees.get(number).filter(|_| !self.must_stop(number, worker.counts)) else {
                break;
            };
            if self.subtrees.len() - number >= FEWEST_SUBTREES / 4
                && let Some(loan) = self.effort.borrow()
            {
                scope.spawn(move || {
                    self.work(scope);
                    drop(loan);
                });
            }
            let before = worker.counts.generated;
            worker.start_below(self.rules, &self.roots, subtree.root, self.left);
            let ending = worker.search(self.rules, |counts| self.must_stop(number, counts));
            subtree.generated.store(worker.counts.generated - before, Relaxed);
            if let Ending::Solved(path) = ending {
                let mut findings = self.findings.lock().unwrap_or_else(PoisonError::into_inner);
                if number < self.winner.fetch_min(number, Relaxed) {
                    findings.1 = Some([path, subtree.path_up.clone()].concat());
                }
            }
        }
        self.findings.lock().unwrap_or_else(PoisonError::into_inner).0 += worker.counts;
    }

    /// Whether the subtree with this number is to be left undone, by a thread with these counts.
    fn must_stop(&self, subtree: usize, counts: Counts) -> bool {
        if counts.generated >= self.effort.enough_nodes || self.clock.expired() {
            self.has_expired.store(true, Relaxed);
        }
        self.has_expired.load(Relaxed) || self.winner.load(Relaxed) < subtree
    }

    fn finish(self) -> Found {
        let (counts, path_up) = self.findings.into_inner().unwrap_or_else(PoisonError::into_inner);
        let is_empty = self.subtrees.is_empty();
        let mut sizes = Sizes { generated: counts.generated, of_subtrees: FxHashMap::default() };
        for Subtree { root, path_up, generated } in self.subtrees {
            let moves = self.roots.nodes[root as usize].moves_after().max(1);
            sizes.of_subtrees.insert(path_up, (generated.into_inner() << 8) / u64::from(moves));
        }
        // An iteration without a subtree never looks at the clock.
        let has_expired = self.has_expired.into_inner() || (is_empty && self.clock.expired());
        Found { solution: path_up.as_deref().map(in_order), has_expired, counts, sizes }
    }
}

/// The moves of a path up from the goal: those of the front as they were chosen, and those of the back in reverse.
fn in_order(path_up: &[[u8; 2]]) -> Vec<usize> {
    let is_front = |&&[end, _]: &&[u8; 2]| usize::from(end) == FRONT;
    let front = path_up.iter().rev().filter(is_front);
    let back = path_up.iter().filter(|step| !is_front(step));
    front.chain(back).map(|&[_, step]| step.into()).collect()
}
