//! All of a system's rules in one direction, and its goals.
//!
//! A set of rules is a bit for each, in words of 64. For each value of each variable there is the set of the rules
//! whose tests allow it, so the rules that apply to a state are the intersection of one set for each variable.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::ControlFlow;

use crate::action::Action;
use crate::system::{Cost, Rule, System, limits};

/// Makes the successors of states, or their predecessors.
#[derive(Clone, Debug)]
pub struct Moves {
    actions: Vec<Action>,
    costs: Vec<Cost>,
    is_backward: bool,
    /// The set of all the rules.
    all: Vec<u64>,
    /// For each word of a set: each variable that one of its rules tests, and where in `allowing` its values' words start.
    tested: Vec<Vec<(usize, usize)>>,
    allowing: Vec<u64>,
}

impl Moves {
    /// From a state to its successors.
    pub fn forward(system: &System) -> Self {
        Self::new(system, system.rules.iter().map(|rule| Action::forward(system, rule)).collect(), false)
    }

    /// From a state to its predecessors.
    pub fn backward(system: &System) -> Self {
        Self::new(system, system.rules.iter().map(|rule| Action::backward(system, rule)).collect(), true)
    }

    fn new(system: &System, actions: Vec<Action>, is_backward: bool) -> Self {
        let mut all = Vec::new();
        let mut tested = Vec::new();
        let mut allowing = Vec::new();
        for word in actions.chunks(64) {
            let rules = u64::MAX >> (64 - word.len());
            // Where in `allowing` the sets of each variable's values start.
            let mut starts = BTreeMap::new();
            for (bit, action) in word.iter().enumerate() {
                for &(variable, wanted) in &action.tests {
                    let size = system.size_of(variable);
                    let start = *starts.entry(variable).or_insert(allowing.len());
                    allowing.resize(allowing.len().max(start + size), rules);
                    for value in (0..size).filter(|&value| value != usize::from(wanted)) {
                        allowing[start + value] &= !(1 << bit);
                    }
                }
            }
            all.push(rules);
            tested.push(Vec::from_iter(starts));
        }
        let costs = system.rules.iter().map(|rule| rule.cost.clone()).collect();
        Self { actions, costs, is_backward, all, tested, allowing }
    }

    /// Refuses a rule that has [too many](limits::OUTCOMES) outcomes in this direction.
    pub fn check_outcomes(&self, system: &System) -> Result<(), String> {
        let Some(rule) = self.actions.iter().position(|action| action.outcomes() > limits::OUTCOMES) else {
            return Ok(());
        };
        let (verb, noun) = if self.is_backward { ("forgets", "predecessors") } else { ("chooses", "successors") };
        Err(format!(
            "the rule {} {verb} {} values, so that a state has over {} {noun} by it",
            system.rules[rule].label,
            self.actions[rule].choices.len(),
            limits::OUTCOMES
        ))
    }

    /// Whether it is certain that each rule is undone by one that costs no more.
    pub fn are_reversible(system: &System) -> bool {
        let mut least_costs = HashMap::new();
        for rule in &system.rules {
            let least = least_costs.entry(Action::forward(system, rule)).or_insert(u32::MAX);
            *least = rule.cost.highest().min(*least);
        }
        let is_undone = |rule: &Rule| {
            least_costs.get(&Action::backward(system, rule)).is_some_and(|&least| least <= rule.cost.fixed)
        };
        system.rules.iter().all(is_undone)
    }

    /// The name of the move that makes `result` by a rule: the rule's label; then its number, if it `shares_label` with
    /// another; and then any values that it chose.
    pub fn name(&self, system: &System, rule: usize, shares_label: bool, result: &[u8]) -> String {
        let mut name = system.rules[rule].label.clone();
        if shares_label {
            name += &format!("#{}", rule + 1);
        }
        let mut chosen = Vec::new();
        for variable in self.actions[rule].chosen_variables() {
            chosen.push(system.domain_of(variable).values[usize::from(result[variable])].as_str());
        }
        if chosen.is_empty() { name } else { format!("{name}({})", chosen.join(",")) }
    }

    /// One for each rule.
    #[inline(always)]
    pub fn actions(&self) -> &[Action] {
        &self.actions
    }

    /// One for each rule.
    #[inline(always)]
    pub fn costs(&self) -> &[Cost] {
        &self.costs
    }

    /// The set of all the rules.
    #[inline(always)]
    pub fn all(&self) -> &[u64] {
        &self.all
    }

    /// Gives `visit` the number of each rule of the set `among` that applies to a state, in ascending order.
    #[inline(always)]
    pub fn for_each_rule(&self, state: &[u8], among: &[u64], mut visit: impl FnMut(usize)) {
        for (word, (&candidates, tested)) in among.iter().zip(&self.tested).enumerate() {
            let mut rules = candidates;
            // A few rules are sooner tested one by one.
            let are_few = 2 * (rules.count_ones() as usize) < tested.len();
            if !are_few {
                for &(variable, start) in tested {
                    rules &= self.allowing[start + usize::from(state[variable])];
                }
            }
            while rules != 0 {
                let rule = 64 * word + rules.trailing_zeros() as usize;
                rules &= rules - 1;
                let action = &self.actions[rule];
                if if are_few { action.applies_to(state) } else { action.has_equalities(state) } {
                    visit(rule);
                }
            }
        }
    }

    /// Gives `visit` each move from a state: its rule's number, the state that it leads to, and its cost. That state is
    /// made in `result`.
    #[inline(always)]
    pub fn for_each(&self, state: &[u8], result: &mut [u8], mut visit: impl FnMut(usize, &[u8], u32)) {
        self.for_each_rule(state, &self.all, |rule| {
            let _ = self.actions[rule].try_outcomes(state, result, |neighbour| {
                let before_move = if self.is_backward { neighbour } else { state };
                visit(rule, neighbour, self.costs[rule].at(before_move));
                ControlFlow::<()>::Continue(())
            });
        });
    }
}

/// A system's solved states.
#[derive(Clone, Debug)]
pub struct Goals {
    tests: Vec<Action>,
    makers: Vec<Action>,
    width: usize,
}

impl Goals {
    /// Those of a system.
    pub fn of(system: &System) -> Self {
        let mut goals = Self { tests: Vec::new(), makers: Vec::new(), width: system.width() };
        // An abstraction may make many goals the same.
        let mut seen = HashSet::new();
        for goal in &system.goals {
            if seen.insert(Vec::from_iter(goal.clauses.iter().map(|clause| (clause.variable, clause.before)))) {
                goals.tests.push(Action::forward(system, goal));
                goals.makers.push(Action::to_goal(system, goal));
            }
        }
        goals
    }

    /// Whether a state is solved.
    pub fn contains(&self, state: &[u8]) -> bool {
        self.tests.iter().any(|goal| goal.applies_to(state))
    }

    /// Gives `visit` each solved state, until it breaks. A state that passes several goals comes once for each.
    pub fn try_each<B>(&self, mut visit: impl FnMut(&[u8]) -> ControlFlow<B>) -> ControlFlow<B> {
        let any_state = vec![0; self.width];
        let mut result = any_state.clone();
        for maker in &self.makers {
            maker.try_outcomes(&any_state, &mut result, &mut visit)?;
        }
        ControlFlow::Continue(())
    }

    /// A solved state. `below(n)` is a random number from 0 to `n - 1`.
    pub fn random(&self, mut below: impl FnMut(usize) -> usize) -> Vec<u8> {
        self.makers[below(self.makers.len())].random_outcome(&vec![0; self.width], below)
    }
}
