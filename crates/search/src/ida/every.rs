//! Every solution of one length, in dictionary order.

use std::ops::ControlFlow::{self, Break, Continue};

use super::automaton::Automaton;
use super::walk::{NODES_BETWEEN_CLOCK_CHECKS, Walk, steps};
use crate::effort::{Clock, Outcome};

/// A callback that is given each solution's moves, and may end the search.
pub type Found<'a> = dyn FnMut(&[u8]) -> ControlFlow<()> + 'a;

/// Lists the solutions that the automaton allows and that are as long as the outcome's bound. It adds its nodes
/// to the outcome's counts, and breaks if the list is incomplete. The problem has at most 64 moves.
pub fn list<Move>(
    walk: impl Walk,
    automaton: &Automaton,
    outcome: &mut Outcome<Move>,
    clock: Clock<'_>,
    found: &mut Found<'_>,
) -> ControlFlow<()> {
    let left = outcome.lower_bound;
    Search { walk, automaton, clock, path: Vec::new(), outcome, found }.visit(Automaton::START, left)
}

struct Search<'a, 'f, W, Move> {
    walk: W,
    automaton: &'a Automaton,
    clock: Clock<'a>,
    path: Vec<u8>,
    outcome: &'a mut Outcome<Move>,
    found: &'a mut Found<'f>,
}

impl<W: Walk, Move> Search<'_, '_, W, Move> {
    fn visit(&mut self, state: u32, left: u32) -> ControlFlow<()> {
        if left == 0 {
            return if self.walk.is_goal() { (self.found)(&self.path) } else { Continue(()) };
        }
        self.outcome.expanded += 1;
        if self.outcome.expanded.is_multiple_of(NODES_BETWEEN_CLOCK_CHECKS) && self.clock.expired() {
            return Break(());
        }
        let automaton = self.automaton;
        let moves = self.walk.legal() & automaton.allowed(state);
        self.walk.prefetch(moves);
        for step in steps(moves) {
            self.outcome.generated += 1;
            if self.walk.peek(step) < left {
                self.walk.advance(step);
                self.path.push(step);
                self.visit(automaton.after(state, step), left - 1)?;
                self.path.pop();
                self.walk.undo();
            }
        }
        Continue(())
    }
}
