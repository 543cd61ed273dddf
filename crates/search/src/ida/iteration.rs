//! A search to one bound, cut into subtrees.
//!
//! The subtrees start at the edge of a much earlier iteration. A subtree's rank is its root's estimate plus the least estimate
//! that it held in the previous iteration. The lowest ranks go first, so the last iteration mostly ends early.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use pdbforge_kernel::Kernel;

use super::automaton::Automaton;
use super::walk::{Walk, steps};
use super::walker::{Turn, Walker};
use crate::record::{self, Done};
use crate::schedule::{Findings, Finished, Schedule};

pub struct Subtree {
    /// The moves from the start to its root.
    pub path: Vec<u8>,
    /// Its root's estimate, if the roots are not all of one depth.
    estimate: Option<u32>,
    /// The least estimate within it, once it has been searched.
    pub nearest: AtomicU32,
}

/// What every part of an iteration searches with.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub automaton: &'a Automaton,
    pub bound: u32,
    pub kernel: Kernel,
}

/// The subtrees of an iteration, and the nodes above them.
#[derive(Default)]
pub struct Cut {
    subtrees: Vec<Subtree>,
    findings: Findings,
}

impl Cut {
    /// Expands the tree at the end of `root`, level by level, until it has `wanted` subtrees, in dictionary order.
    pub fn by_level(terms: Terms<'_>, walker: &mut Walker<impl Walk>, root: &[u8], wanted: usize) -> Self {
        let mut cut = Self::default();
        let mut paths = vec![root.to_vec()];
        let mut has_deepened = true;
        while paths.len() < wanted && has_deepened {
            has_deepened = false;
            for path in std::mem::take(&mut paths) {
                if walker.go_to(&path, terms.automaton) == Turn::Goal {
                    paths.push(path);
                    continue;
                }
                let children = walker.expand(terms.bound, &mut cut.findings);
                paths.extend(steps(children).map(|step| [&path[..], &[step]].concat()));
                has_deepened = true;
            }
        }
        for path in paths {
            cut.subtrees.push(Subtree { path, estimate: None, nearest: u32::MAX.into() });
        }
        cut
    }

    /// Expands the nodes within an earlier iteration's bound, and has a subtree at each child beyond that bound. Such
    /// subtrees are more even in size than those of one level, and their roots' estimates differ more.
    pub fn beyond_bound(terms: Terms<'_>, walker: &mut Walker<impl Walk>, earlier_bound: u32) -> Self {
        let mut cut = Self::default();
        let mut open = vec![Vec::new()];
        while let Some(path) = open.pop() {
            let turn = walker.go_to(&path, terms.automaton);
            let estimate = walker.walk.value();
            if turn == Turn::Goal || path.len() as u32 + estimate > earlier_bound {
                cut.subtrees.push(Subtree { path, estimate: Some(estimate), nearest: u32::MAX.into() });
                continue;
            }
            let children = walker.expand(terms.bound, &mut cut.findings);
            open.extend(steps(children).map(|step| [&path[..], &[step]].concat()));
        }
        cut.subtrees.reverse();
        cut
    }

    /// Puts first the subtrees whose roots have low estimates, and that held low estimates in the previous iteration.
    /// That iteration's subtrees must be in dictionary order.
    pub fn sort_by_promise(&mut self, previous: &[Subtree]) {
        self.subtrees.sort_by_cached_key(|subtree| {
            let nearest = nearest_in(previous, &subtree.path);
            subtree.estimate.map_or(nearest, |estimate| estimate + nearest.min(estimate))
        });
    }
}

pub struct Iteration<'a> {
    pub terms: Terms<'a>,
    /// In the order of their numbers in the schedule.
    pub subtrees: Vec<Subtree>,
    pub schedule: Schedule<'a>,
}

impl<'a> Iteration<'a> {
    pub fn new(terms: Terms<'a>, cut: Cut, schedule: impl FnOnce(usize, Findings) -> Schedule<'a>) -> Self {
        let schedule = schedule(cut.subtrees.len(), cut.findings);
        Self { terms, subtrees: cut.subtrees, schedule }
    }

    /// Skips the subtrees that an earlier run has recorded.
    pub fn resume(&mut self) {
        let Self { terms, subtrees, schedule } = self;
        let paths = subtrees.iter().map(|subtree| &subtree.path[..]);
        for done in schedule.resume(|| record::key_of(terms.bound, terms.automaton.size(), paths)) {
            subtrees[done.subtree].nearest.store(done.promise as u32, Relaxed);
        }
    }

    /// What was found, and the subtrees in dictionary order.
    pub fn finish(mut self) -> (Finished, Vec<Subtree>) {
        let nearest = self.subtrees.iter().map(|subtree| subtree.nearest.load(Relaxed));
        let searched = nearest.enumerate().filter(|&(_, nearest)| nearest != u32::MAX);
        let finished =
            self.schedule.finish(searched.map(|(subtree, nearest)| Done { subtree, promise: nearest.into() }));
        for done in &finished.promises_of_ranks {
            self.subtrees[done.subtree].nearest.store(done.promise as u32, Relaxed);
        }
        self.subtrees.sort_unstable_by(|one, other| one.path.cmp(&other.path));
        (finished, self.subtrees)
    }
}

/// The least estimate in the old subtrees that hold `path` or lie below it. In dictionary order, the subtree that holds
/// the path comes just before it, and those below it come just after.
fn nearest_in(old_subtrees: &[Subtree], path: &[u8]) -> u32 {
    let at = old_subtrees.partition_point(|old| *old.path < *path);
    let mut nearest = u32::MAX;
    if let Some(above) = old_subtrees[..at].last()
        && path.starts_with(&above.path)
    {
        nearest = above.nearest.load(Relaxed);
    }
    for below in old_subtrees[at..].iter().take_while(|old| old.path.starts_with(path)) {
        nearest = nearest.min(below.nearest.load(Relaxed));
    }
    nearest
}
