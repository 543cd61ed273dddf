//! IDA* as the textbooks have it, whose counts compare with the paper's.

use std::ops::ControlFlow::{self, Break, Continue};

use super::automaton::Automaton;
use super::walk::{NODES_BETWEEN_CLOCK_CHECKS, Walk, steps};
use crate::effort::{Clock, Effort, Outcome};

/// Searches on one thread, and generates a node's children one at a time.
pub fn solve(walk: impl Walk, automaton: &Automaton, effort: &Effort) -> Outcome<u8> {
    let outcome = Outcome::new(walk.value());
    let mut search =
        Search { walk, automaton, clock: Clock::start(effort), path: Vec::new(), next_bound: u32::MAX, outcome };
    while search.visit(Automaton::START).is_continue() && search.next_bound != u32::MAX {
        search.outcome.lower_bound = std::mem::replace(&mut search.next_bound, u32::MAX);
    }
    search.outcome
}

struct Search<'a, W> {
    walk: W,
    automaton: &'a Automaton,
    clock: Clock<'a>,
    path: Vec<u8>,
    /// The least cost that has exceeded the bound.
    next_bound: u32,
    outcome: Outcome<u8>,
}

impl<W: Walk> Search<'_, W> {
    /// Breaks at a solution, and when the time is up.
    fn visit(&mut self, state: u32) -> ControlFlow<()> {
        if self.walk.value() == 0 && self.walk.is_goal() {
            self.outcome.moves = Some(std::mem::take(&mut self.path));
            return Break(());
        }
        self.outcome.expanded += 1;
        if self.outcome.expanded.is_multiple_of(NODES_BETWEEN_CLOCK_CHECKS) && self.clock.expired() {
            return Break(());
        }
        let moves = self.walk.legal() & self.automaton.allowed(state);
        self.walk.prefetch(moves);
        for step in steps(moves) {
            self.try_step(state, step)?;
        }
        let automaton = self.automaton;
        automaton.later_steps(state).try_for_each(|step| self.try_step(state, step))
    }

    #[inline(always)]
    fn try_step(&mut self, state: u32, step: u8) -> ControlFlow<()> {
        self.outcome.generated += 1;
        let cost = self.path.len() as u32 + 1 + self.walk.peek(step);
        if cost > self.outcome.lower_bound {
            self.next_bound = self.next_bound.min(cost);
            return Continue(());
        }
        self.walk.advance(step);
        self.path.push(step);
        self.visit(self.automaton.after(state, step))?;
        self.path.pop();
        self.walk.undo();
        Continue(())
    }
}
