//! The moves of a system of rules, with a number for each outcome of each rule.

use pdbforge_rules::{Moves, System};

use crate::moves::{Mover, Successors};
use crate::{Error, Result};

pub(super) struct RuleMover {
    system: System,
    moves: Moves,
    is_backward: bool,
    /// The number of each rule's first move, and then the count of all moves.
    firsts: Vec<usize>,
}

impl RuleMover {
    pub fn new(system: &System, is_backward: bool) -> Self {
        let moves = if is_backward { Moves::backward(system) } else { Moves::forward(system) };
        let mut firsts = vec![0];
        let mut count = 0_usize;
        for action in moves.actions() {
            count = count.saturating_add(action.outcomes() as usize);
            firsts.push(count);
        }
        Self { system: system.clone(), moves, is_backward, firsts }
    }

    /// Makes a move in `result` without its rule's tests, and gives that rule.
    fn force(&self, state: &[u8], step: usize, result: &mut [u8]) -> usize {
        let rule = self.firsts.partition_point(|&first| first <= step) - 1;
        let action = &self.moves.actions()[rule];
        action.first_outcome(state, result);
        action.choose(step - self.firsts[rule], result);
        rule
    }

    fn cost(&self, rule: usize, state: &[u8], result: &[u8]) -> u32 {
        self.moves.costs()[rule].at(if self.is_backward { result } else { state })
    }
}

impl Mover for RuleMover {
    fn count(&self) -> usize {
        self.firsts[self.firsts.len() - 1]
    }

    fn name(&self, step: usize) -> String {
        let any_state = vec![0; self.system.width()];
        let mut result = any_state.clone();
        let rule = self.force(&any_state, step, &mut result);
        let label = &self.system.rules[rule].label;
        let shares_label = self.system.rules.iter().filter(|other| other.label == *label).count() > 1;
        self.moves.name(&self.system, rule, shares_label, &result)
    }

    fn check(&self, state: &mut [u8]) -> Result<()> {
        self.system.check_state(state).map_err(Error::state)
    }

    fn make(&self, state: &[u8], step: usize, result: &mut [u8]) -> Option<u32> {
        let rule = self.force(state, step, result);
        self.moves.actions()[rule].applies_to(state).then(|| self.cost(rule, state, result))
    }

    fn expand(&self, state: &[u8], successors: &mut Successors) {
        self.moves.for_each_rule(state, self.moves.all(), |rule| {
            let action = &self.moves.actions()[rule];
            for (outcome, step) in (self.firsts[rule]..self.firsts[rule + 1]).enumerate() {
                successors.add(state, step, |result| {
                    action.first_outcome(state, result);
                    action.choose(outcome, result);
                    Some(self.cost(rule, state, result))
                });
            }
        });
    }
}
