//! Hands out the subtrees of one iteration of IDA*, and collects what their searches find.
//!
//! A subtree is known here only by its number, which is its place in the order of search. A searcher may be a thread, a
//! GPU or another rank: it takes numbers, and says when each is done. Of the subtrees that hold a solution the first
//! wins, so the result is the same however the work is shared.

mod findings;
mod ranks;
mod supply;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread::Scope;

use pdbforge_core::Id;

use crate::effort::{Clock, Effort};
use crate::record::{Done, Record, Report};
use crate::team::Team;
pub use findings::{Findings, Solution};
use supply::Supply;

/// A number above every subtree's.
pub const NO_SUBTREE: usize = usize::MAX;

/// With fewer subtrees than this, another thread or rank is not worth starting.
const SUBTREES_TO_SHARE: usize = 256;

/// An iteration with fewer subtrees takes so little time that it is not recorded.
const SUBTREES_TO_RECORD: usize = 256;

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
    team: Option<&'a dyn Team>,
    /// The subtrees that the leader has given this rank, unless this is the leader.
    supply: Option<Supply>,
    /// The first subtree that is known to hold a solution.
    winner: AtomicUsize,
    has_expired: AtomicBool,
    findings: Mutex<Findings>,
}

impl<'a> Schedule<'a> {
    /// Starts an iteration with so many subtrees. `findings` are those of the nodes above them.
    pub fn new(subtrees: usize, findings: Findings, effort: &'a Effort, clock: Clock<'a>) -> Self {
        let team = effort.team.as_deref();
        if team.is_some_and(|team| team.rank() != 0) {
            // The leader counts the nodes above the subtrees, and searches a small iteration alone.
            let supply = Some(Supply::new(subtrees >= SUBTREES_TO_SHARE));
            return Self { team, supply, ..Self::alone(subtrees, Findings::default(), effort, clock) };
        }
        Self { team, ..Self::alone(subtrees, findings, effort, clock) }
    }

    fn alone(subtrees: usize, findings: Findings, effort: &'a Effort, clock: Clock<'a>) -> Self {
        Self {
            effort,
            clock,
            was_done: vec![false; subtrees],
            record: None,
            next: 0.into(),
            team: None,
            supply: None,
            winner: NO_SUBTREE.into(),
            has_expired: false.into(),
            findings: Mutex::new(findings),
        }
    }

    /// Another schedule with the same limits, for the parts of one subtree. No other rank shares it.
    pub fn for_parts(&self, parts: usize, findings: Findings) -> Self {
        Self::alone(parts, findings, self.effort, self.clock)
    }

    /// If the effort has a record, skips the subtrees that are done there, and returns them. From then on each finished
    /// subtree is reported. `key` gives the iteration's key.
    pub fn resume(&mut self, key: impl FnOnce() -> Id) -> Vec<Done> {
        let mut skipped = Vec::new();
        let subtrees = self.count();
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

    /// Runs this process's searchers. Meanwhile the ranks of any team pass each other subtrees.
    pub fn run<T>(&self, search: impl FnOnce() -> T) -> T {
        match self.team.filter(|_| self.count() >= SUBTREES_TO_SHARE) {
            Some(team) => ranks::beside_rounds(self, team, search),
            None => search(),
        }
    }

    /// The earliest subtree that is still of use, and that no searcher has.
    pub fn take(&self) -> Option<usize> {
        if let Some(supply) = &self.supply {
            return supply.take().filter(|&subtree| subtree < self.winner());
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

    /// Whether another rank leads this one.
    pub fn is_led(&self) -> bool {
        self.supply.is_some()
    }

    /// Whether [`set_done`](Self::set_done) has any effect.
    pub fn is_recorded(&self) -> bool {
        self.record.is_some() || self.is_led()
    }

    /// Reports that some subtrees have been searched to their ends, and hold no solution. `findings` are all that their
    /// searcher has found so far.
    pub fn set_done(&self, done: &[Done], findings: &mut Findings) {
        if done.is_empty() || !self.is_recorded() {
            return;
        }
        let [generated_before, expanded_before] =
            std::mem::replace(&mut findings.reported, [findings.generated, findings.expanded]);
        let report = Report {
            done: done.to_vec(),
            generated: findings.generated - generated_before,
            expanded: findings.expanded - expanded_before,
            next_bound: findings.next_bound,
        };
        self.add_report(&report);
    }

    fn add_report(&self, report: &Report) {
        if let Some(supply) = &self.supply {
            supply.add_report(report);
        } else if let Some((record, key)) = self.record {
            record.add_report(key, report);
        }
    }

    /// Records that a subtree holds a solution. No later one is of use from then on.
    pub fn add_winner(&self, subtree: usize) {
        self.winner.fetch_min(subtree, Relaxed);
    }

    /// The first subtree that is known to hold a solution, or else [`NO_SUBTREE`].
    pub fn winner(&self) -> usize {
        self.winner.load(Relaxed)
    }

    fn count(&self) -> usize {
        self.was_done.len()
    }

    fn count_of_use(&self) -> usize {
        self.count().min(self.winner())
    }

    /// Adds what a searcher has found. Each does so before it ends.
    pub fn add_findings(&self, findings: Findings) {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner).add(findings);
    }

    /// Starts another searcher, if a thread is idle and there is work for it.
    pub fn recruit<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, search: impl FnOnce() + Send + 'scope) {
        let has_more = self.supply.as_ref().map_or(self.next.load(Relaxed) < self.count_of_use(), Supply::is_open);
        if self.count() >= SUBTREES_TO_SHARE
            && has_more
            && let Some(loan) = self.effort.borrow()
        {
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

    /// Ends the iteration, once every searcher has ended. `promises` gives the promise of each subtree that this process
    /// has searched.
    pub fn finish(self, promises: impl Iterator<Item = Done>) -> Finished {
        let has_expired = self.has_expired();
        let findings = self.findings.into_inner().unwrap_or_else(PoisonError::into_inner);
        let own = Finished { findings, has_expired, promises_of_ranks: Vec::new() };
        match self.team {
            Some(team) => ranks::pool(team, own, promises),
            None => own,
        }
    }
}

/// An iteration that is over. It is the same on every rank.
pub struct Finished {
    /// What all searchers have found.
    pub findings: Findings,
    /// Whether some subtrees were left undone for want of time.
    pub has_expired: bool,
    /// The promises that the ranks of a team have found. Without a team there are none.
    pub promises_of_ranks: Vec<Done>,
}
