//! A search to one bound, cut into subtrees that its threads take one at a time.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use pdbforge_core::Kernel;

use super::automaton::Automaton;
use super::lane::{Findings, Lane, NO_SUBTREE, Turn};
use super::walk::{Walk, steps};
use crate::effort::{Clock, Effort, Loan};

/// With fewer subtrees than this, another thread is not worth starting.
const SUBTREES_TO_SHARE: usize = 256;

pub struct Subtree {
    pub path: Vec<u8>,
    /// Its root's, if the roots are not all of one level.
    estimate: Option<u32>,
    /// The least estimate within it, once it has been searched.
    pub nearest: AtomicU32,
}

pub struct Iteration<'a> {
    pub automaton: &'a Automaton,
    pub bound: u32,
    effort: &'a Effort,
    clock: Clock<'a>,
    /// In the order that they are searched.
    pub subtrees: Vec<Subtree>,
    /// The first subtree that no thread has taken.
    next: AtomicUsize,
    /// The first subtree in which a solution has been found.
    winner: AtomicUsize,
    expired: AtomicBool,
    findings: Mutex<Findings>,
}

impl<'a> Iteration<'a> {
    /// It has no subtrees until it is split.
    pub fn new(automaton: &'a Automaton, bound: u32, effort: &'a Effort, clock: Clock<'a>) -> Self {
        Self {
            automaton,
            bound,
            effort,
            clock,
            subtrees: Vec::new(),
            next: 0.into(),
            winner: NO_SUBTREE.into(),
            expired: false.into(),
            findings: Mutex::new(Findings::new()),
        }
    }

    pub fn kernel(&self) -> Kernel {
        self.effort.kernel
    }

    /// Another search to the same bound.
    pub fn again(&self) -> Self {
        Self::new(self.automaton, self.bound, self.effort, self.clock)
    }

    /// Expands the tree at the end of `root`, level by level, until it has `wanted` subtrees, in dictionary order.
    pub fn split(&mut self, lane: &mut Lane<impl Walk>, root: &[u8], wanted: usize) {
        let mut findings = Findings::new();
        let mut paths = vec![root.to_vec()];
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
        self.subtrees =
            paths.into_iter().map(|path| Subtree { path, estimate: None, nearest: u32::MAX.into() }).collect();
        self.add_findings(findings);
    }

    /// Expands the nodes within an earlier iteration's `bound`, and has a subtree at each child beyond it. Those are
    /// more even than the subtrees of one level, and differ more in how near the goal they start.
    pub fn split_beyond(&mut self, lane: &mut Lane<impl Walk>, bound: u32) {
        let mut findings = Findings::new();
        let mut open = vec![Vec::new()];
        while let Some(path) = open.pop() {
            let turn = lane.go_to(&path, self.automaton);
            let estimate = lane.walk.value();
            if turn == Turn::Goal || path.len() as u32 + estimate > bound {
                self.subtrees.push(Subtree { path, estimate: Some(estimate), nearest: u32::MAX.into() });
                continue;
            }
            let children = lane.expand(self.bound, &mut findings);
            open.extend(steps(children).map(|step| [&path[..], &[step]].concat()));
        }
        self.subtrees.reverse();
        self.add_findings(findings);
    }

    /// Sorts the subtrees by how near the goal they start, and came `before`. Those are in dictionary order.
    pub fn order(&mut self, before: &[Subtree]) {
        self.subtrees.sort_by_cached_key(|subtree| {
            let nearest = nearest_before(&subtree.path, before);
            subtree.estimate.map_or(nearest, |estimate| estimate + nearest.min(estimate))
        });
    }

    /// The number of a subtree that no thread has taken, if any is still of use.
    pub fn take(&self) -> Option<usize> {
        let number = self.next.fetch_add(1, Relaxed);
        (number < self.subtrees.len().min(self.winner())).then_some(number)
    }

    /// The first subtree that is known to hold a solution, or else [`NO_SUBTREE`]. No later one is of use.
    pub fn winner(&self) -> usize {
        self.winner.load(Relaxed)
    }

    pub fn add_winner(&self, subtree: usize) {
        self.winner.fetch_min(subtree, Relaxed);
    }

    /// An idle thread, if there is work for one.
    pub fn borrow_thread(&self) -> Option<Loan<'a>> {
        let of_use = self.subtrees.len().min(self.winner());
        let is_worth_sharing = self.subtrees.len() >= SUBTREES_TO_SHARE && self.next.load(Relaxed) < of_use;
        if is_worth_sharing { self.effort.borrow() } else { None }
    }

    /// Whether a thread that has these findings, and still has work, must leave that undone.
    pub fn must_stop(&self, findings: &Findings) -> bool {
        if findings.generated >= self.effort.enough_nodes || self.clock.expired() {
            self.expire();
        }
        self.has_expired()
    }

    pub fn expire(&self) {
        self.expired.store(true, Relaxed);
    }

    pub fn has_expired(&self) -> bool {
        self.expired.load(Relaxed)
    }

    pub fn add_findings(&self, findings: Findings) {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner).add(findings);
    }

    /// What was found, and the subtrees in dictionary order.
    pub fn finish(mut self) -> (Findings, Vec<Subtree>) {
        self.subtrees.sort_unstable_by(|a, b| a.path.cmp(&b.path));
        (self.findings.into_inner().unwrap_or_else(PoisonError::into_inner), self.subtrees)
    }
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
