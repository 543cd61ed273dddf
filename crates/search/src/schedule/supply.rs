//! The subtrees that a rank has from its leader, and its report of those that it has finished.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::record::Report;

/// A round in which no searcher has had to wait lowers the stock by this part.
const DECAY: usize = 32;

pub struct Supply {
    state: Mutex<State>,
    refilled: Condvar,
    /// Whether the leader may send more.
    is_open: AtomicBool,
}

struct State {
    subtrees: VecDeque<usize>,
    /// How many subtrees to have in stock. It grows whenever a searcher has to wait, so a faster rank gets more.
    stock: usize,
    has_run_dry: bool,
    report: Report,
}

impl Supply {
    pub fn new(is_open: bool) -> Self {
        let state = State { subtrees: VecDeque::new(), stock: 4, has_run_dry: false, report: Report::default() };
        Self { state: Mutex::new(state), refilled: Condvar::new(), is_open: is_open.into() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_open(&self) -> bool {
        self.is_open.load(Relaxed)
    }

    /// The next subtree. It waits for one, unless the leader has no more.
    pub fn take(&self) -> Option<usize> {
        let mut state = self.state();
        while state.subtrees.is_empty() && self.is_open() {
            state.has_run_dry = true;
            state = self.refilled.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        state.subtrees.pop_front()
    }

    /// How many subtrees to ask for in this round. The iteration has `count` in all.
    pub fn wanted(&self, count: usize) -> usize {
        let mut state = self.state();
        if std::mem::take(&mut state.has_run_dry) {
            state.stock = count.min(2 * state.stock);
        } else {
            state.stock = (state.stock - state.stock.div_ceil(DECAY)).max(1);
        }
        state.stock.saturating_sub(state.subtrees.len())
    }

    pub fn add(&self, subtrees: impl Iterator<Item = usize>, is_open: bool) {
        let mut state = self.state();
        state.subtrees.extend(subtrees);
        self.is_open.store(is_open, Relaxed);
        self.refilled.notify_all();
    }

    pub fn add_report(&self, report: &Report) {
        let all = &mut self.state().report;
        all.done.extend(&report.done);
        all.generated += report.generated;
        all.expanded += report.expanded;
        all.next_bound = all.next_bound.min(report.next_bound);
    }

    /// All reports since the last call, as one.
    pub fn take_report(&self) -> Report {
        std::mem::take(&mut self.state().report)
    }
}
