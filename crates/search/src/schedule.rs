//! Hands out the subtrees of one iteration of IDA*, and collects what their searches find.
//!
//! A subtree is known here only by its number, which is its place in the order of search. A searcher may be a thread, a
//! GPU or another rank: it takes numbers, and says when each is done or hands it back. Of the subtrees that hold a
//! solution the first wins, so the result is the same however the work is shared.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::Scope;

use pdbforge_core::Id;

use crate::effort::{Clock, Effort};
use crate::record::{Done, Record, Report};

/// A number above every subtree's.
pub const NO_SUBTREE: usize = usize::MAX;

/// With fewer subtrees than this, another thread is not worth starting.
const SUBTREES_TO_SHARE: usize = 256;

/// An iteration with fewer subtrees takes so little time that it is not recorded.
const SUBTREES_TO_RECORD: usize = 256;

/// The first solution of one subtree. Those of earlier subtrees sort first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Solution {
    /// The subtree's number.
    pub subtree: usize,
    /// The moves from the start to the goal.
    pub moves: Vec<u8>,
}

/// What the searches of some subtrees have found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    /// The nodes whose estimates were computed.
    pub generated: u64,
    /// The nodes whose children were generated.
    pub expanded: u64,
    /// The least cost that exceeded the iteration's bound.
    pub next_bound: u32,
    /// That of the earliest subtree that has one.
    pub solution: Option<Solution>,
    /// How many of the generated and of the expanded nodes the searcher has [reported](Schedule::set_done).
    pub reported: [u64; 2],
}

impl Default for Findings {
    fn default() -> Self {
        Self { generated: 0, expanded: 0, next_bound: u32::MAX, solution: None, reported: [0; 2] }
    }
}

impl Findings {
    /// Keeps a solution, unless that of an earlier subtree is known.
    pub fn add_solution(&mut self, solution: Solution) {
        if self.solution.as_ref().is_none_or(|known| solution < *known) {
            self.solution = Some(solution);
        }
    }

    fn add(&mut self, other: Self) {
        self.generated += other.generated;
        self.expanded += other.expanded;
        self.next_bound = self.next_bound.min(other.next_bound);
        if let Some(solution) = other.solution {
            self.add_solution(solution);
        }
    }
}

/// The state of one iteration that its searchers share.
pub struct Schedule<'a> {
    effort: &'a Effort,
    clock: Clock<'a>,
    /// For each subtree, whether an earlier run has searched it.
    was_done: Vec<bool>,
    /// Where finished subtrees are reported, and the iteration's key there.
    record: Option<(&'a dyn Record, Id)>,
    /// The first subtree that has never been handed out.
    next: AtomicUsize,
    /// Subtrees that were handed back undone. The flag spares a searcher the lock.
    handed_back: Mutex<Vec<usize>>,
    is_any_handed_back: AtomicBool,
    /// The first subtree that is known to hold a solution.
    winner: AtomicUsize,
    has_expired: AtomicBool,
    findings: Mutex<Findings>,
}

impl<'a> Schedule<'a> {
    /// Starts an iteration with so many subtrees. `findings` are those of the nodes above them.
    pub fn new(subtrees: usize, findings: Findings, effort: &'a Effort, clock: Clock<'a>) -> Self {
        Self {
            effort,
            clock,
            was_done: vec![false; subtrees],
            record: None,
            next: 0.into(),
            handed_back: Mutex::default(),
            is_any_handed_back: false.into(),
            winner: NO_SUBTREE.into(),
            has_expired: false.into(),
            findings: Mutex::new(findings),
        }
    }

    /// Another schedule with the same limits, for the parts of one subtree.
    pub fn for_parts(&self, parts: usize, findings: Findings) -> Self {
        Self::new(parts, findings, self.effort, self.clock)
    }

    /// If the effort has a record, skips the subtrees that are done there, and returns them. From then on each finished
    /// subtree is reported. `key` gives the iteration's key.
    pub fn resume(&mut self, key: impl FnOnce() -> Id) -> Vec<Done> {
        let mut skipped = Vec::new();
        let subtrees = self.was_done.len();
        let Some(record) = self.effort.record.as_deref().filter(|_| subtrees >= SUBTREES_TO_RECORD) else {
            return skipped;
        };
        let key = key();
        self.record = Some((record, key));
        for Report { done, generated, expanded, next_bound } in record.reports(key) {
            self.add_findings(Findings { generated, expanded, next_bound, ..Findings::default() });
            skipped.extend(done.into_iter().filter(|done| done.subtree < subtrees));
        }
        for done in &skipped {
            self.was_done[done.subtree] = true;
        }
        skipped
    }

    /// The earliest subtree that is still of use, and that no searcher has.
    pub fn take(&self) -> Option<usize> {
        if self.is_any_handed_back.load(Relaxed)
            && let Some(subtree) = self.take_handed_back()
        {
            return Some(subtree);
        }
        loop {
            let subtree = self.next.fetch_add(1, Relaxed);
            if subtree >= self.count_of_use() {
                return None;
            }
            if !self.was_done[subtree] {
                return Some(subtree);
            }
        }
    }

    fn take_handed_back(&self) -> Option<usize> {
        let mut handed_back = lock(&self.handed_back);
        let earliest = handed_back.pop().filter(|&subtree| subtree < self.winner());
        if earliest.is_none() {
            handed_back.clear();
        }
        self.is_any_handed_back.store(!handed_back.is_empty(), Relaxed);
        earliest
    }

    /// Returns subtrees that a searcher has taken and cannot finish, so that another takes them.
    pub fn hand_back(&self, subtrees: &[usize]) {
        let mut handed_back = lock(&self.handed_back);
        handed_back.extend(subtrees);
        handed_back.sort_unstable_by(|one, other| other.cmp(one));
        self.is_any_handed_back.store(true, Relaxed);
    }

    /// Whether [`set_done`](Self::set_done) has any effect.
    pub fn is_recorded(&self) -> bool {
        self.record.is_some()
    }

    /// Reports that some subtrees have been searched to their ends, and hold no solution. `findings` are all that their
    /// searcher has found so far.
    pub fn set_done(&self, done: &[Done], findings: &mut Findings) {
        let Some((record, key)) = self.record.filter(|_| !done.is_empty()) else { return };
        let [generated_before, expanded_before] =
            std::mem::replace(&mut findings.reported, [findings.generated, findings.expanded]);
        let report = Report {
            done: done.to_vec(),
            generated: findings.generated - generated_before,
            expanded: findings.expanded - expanded_before,
            next_bound: findings.next_bound,
        };
        record.add_report(key, &report);
    }

    /// Records that a subtree holds a solution. No later one is of use from then on.
    pub fn add_winner(&self, subtree: usize) {
        self.winner.fetch_min(subtree, Relaxed);
    }

    /// The first subtree that is known to hold a solution, or else [`NO_SUBTREE`].
    pub fn winner(&self) -> usize {
        self.winner.load(Relaxed)
    }

    fn count_of_use(&self) -> usize {
        self.was_done.len().min(self.winner())
    }

    /// Adds what a searcher has found. Each does so before it ends.
    pub fn add_findings(&self, findings: Findings) {
        lock(&self.findings).add(findings);
    }

    /// Starts another searcher, if a thread is idle and there is work for it.
    pub fn recruit<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, search: impl FnOnce() + Send + 'scope) {
        let is_worth_sharing =
            self.was_done.len() >= SUBTREES_TO_SHARE && self.next.load(Relaxed) < self.count_of_use();
        if is_worth_sharing && let Some(loan) = self.effort.borrow() {
            scope.spawn(move || {
                search();
                drop(loan);
            });
        }
    }

    /// Whether a searcher that has generated so many nodes, and still has work, must leave that undone.
    pub fn must_stop(&self, generated: u64) -> bool {
        if generated >= self.effort.enough_nodes || self.clock.expired() {
            self.expire();
        }
        self.has_expired()
    }

    /// Has every searcher stop, as at a time limit.
    pub fn expire(&self) {
        self.has_expired.store(true, Relaxed);
    }

    /// Whether some subtrees were left undone for want of time.
    pub fn has_expired(&self) -> bool {
        self.has_expired.load(Relaxed)
    }

    /// What has been found, once every searcher has ended.
    pub fn into_findings(self) -> Findings {
        self.findings.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn take_all(schedule: &Schedule<'_>) -> Vec<usize> {
        std::iter::from_fn(|| schedule.take()).collect()
    }

    #[test]
    fn subtrees_that_are_handed_back_go_first_unless_an_earlier_one_has_won() {
        let effort = Effort::new(1);
        let schedule = Schedule::new(9, Findings::default(), &effort, Clock::start(&effort));
        let lent = Vec::from_iter((0..5).filter_map(|_| schedule.take()));
        schedule.hand_back(&lent[3..]);
        schedule.hand_back(&lent[..1]);
        assert_eq!([schedule.take(), schedule.take(), schedule.take(), schedule.take()], [0, 3, 4, 5].map(Some));
        schedule.hand_back(&[1, 5]);
        schedule.add_winner(4);
        assert_eq!(take_all(&schedule), [1]);
    }
}
