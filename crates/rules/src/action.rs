//! One rule in one direction, as lists of tests and assignments that are quick to run.

use std::ops::ControlFlow;

use crate::system::{Rule, System, Term};

/// A rule, forward or backward. Variables are given by their numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Action {
    /// Each of these variables must have this value.
    pub tests: Vec<(usize, u8)>,
    /// Each of these pairs of variables must be equal.
    pub equalities: Vec<(usize, usize)>,
    /// Each of these variables gets this value.
    pub constants: Vec<(usize, u8)>,
    /// The first variable of each pair gets the old value of the second.
    pub copies: Vec<(usize, usize)>,
    /// After the copies, some values are twisted.
    pub(crate) twists: Vec<Twist>,
    /// The action has one outcome for each combination of these.
    pub(crate) choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Twist {
    pub variable: usize,
    pub count: u8,
    /// What that many twists make of each value.
    pub results: Vec<u8>,
}

/// Some variables that all get one value, which may be any.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Choice {
    pub variables: Vec<usize>,
    pub last_value: u8,
}

/// Where an action gets a symbol's value.
#[derive(Clone, Copy)]
enum Binding {
    /// A variable holds it, with so many twists.
    Held { variable: usize, twists: u8 },
    /// It is the choice with this number.
    Chosen(usize),
}

/// A term, and the twists that its value has gained.
type Side = (Term, u8);

impl Action {
    /// From a state to its successors.
    pub fn forward(system: &System, rule: &Rule) -> Self {
        let sides =
            rule.clauses.iter().map(|clause| (clause.variable, (clause.before, 0), (clause.after, clause.twists)));
        Self::new(system, &Vec::from_iter(sides))
    }

    /// From a state to its predecessors. A value that the rule forgets becomes a choice.
    pub fn backward(system: &System, rule: &Rule) -> Self {
        let sides =
            rule.clauses.iter().map(|clause| (clause.variable, (clause.after, clause.twists), (clause.before, 0)));
        Self::new(system, &Vec::from_iter(sides))
    }

    /// From any state to all the states that pass a goal.
    pub(crate) fn to_goal(system: &System, goal: &Rule) -> Self {
        let mut action = Self::default();
        let mut bindings = vec![None; 2 * goal.clauses.len()];
        let mut is_open = vec![true; system.width()];
        for clause in &goal.clauses {
            is_open[clause.variable] = false;
            action.add_assignment(system, clause.variable, (clause.after, 0), &mut bindings);
        }
        for variable in (0..system.width()).filter(|&variable| is_open[variable]) {
            action.add_choice(system, variable);
        }
        action
    }

    /// `sides` has each variable with what it must hold, and what it then gets.
    fn new(system: &System, sides: &[(usize, Side, Side)]) -> Self {
        let mut action = Self::default();
        let mut bindings = Vec::new();
        for &(variable, (term, twists), _) in sides {
            match term {
                Term::Value(value) => action.tests.push((variable, value)),
                Term::Symbol(symbol) => match binding_of(&mut bindings, symbol) {
                    Some(Binding::Held { variable: first, .. }) => action.equalities.push((*first, variable)),
                    unbound => *unbound = Some(Binding::Held { variable, twists }),
                },
            }
        }
        for &(variable, held, given) in sides {
            if held != given {
                action.add_assignment(system, variable, given, &mut bindings);
            }
        }
        action
    }

    fn add_assignment(&mut self, system: &System, variable: usize, given: Side, bindings: &mut Vec<Option<Binding>>) {
        let (symbol, twists) = match given {
            (Term::Value(value), _) => return self.constants.push((variable, value)),
            (Term::Symbol(symbol), twists) => (symbol, twists),
        };
        match binding_of(bindings, symbol) {
            Some(Binding::Held { variable: source, twists: twists_held }) => {
                self.copies.push((variable, *source));
                let domain = system.domain_of(variable);
                let count = (twists + domain.orientations - *twists_held) % domain.orientations;
                if count != 0 {
                    let results = (0..domain.values.len()).map(|value| domain.twist(value as u8, count)).collect();
                    self.twists.push(Twist { variable, count, results });
                }
            }
            Some(Binding::Chosen(choice)) => self.choices[*choice].variables.push(variable),
            unbound => {
                *unbound = Some(Binding::Chosen(self.choices.len()));
                self.add_choice(system, variable);
            }
        }
    }

    fn add_choice(&mut self, system: &System, variable: usize) {
        self.choices.push(Choice { variables: vec![variable], last_value: (system.size_of(variable) - 1) as u8 });
    }

    /// How many states it leads to from one state, as far as a `u64` counts.
    pub fn outcomes(&self) -> u64 {
        let mut outcomes = 1_u64;
        for choice in &self.choices {
            outcomes = outcomes.saturating_mul(u64::from(choice.last_value) + 1);
        }
        outcomes
    }

    /// Whether its constants and its copies are all that it does.
    pub fn only_assigns(&self) -> bool {
        self.twists.is_empty() && self.choices.is_empty()
    }

    /// For each of its choices, a variable that gets the chosen value.
    pub(crate) fn chosen_variables(&self) -> impl Iterator<Item = usize> {
        self.choices.iter().map(|choice| choice.variables[0])
    }

    /// Whether a state passes its tests and its equalities.
    #[inline(always)]
    pub fn applies_to(&self, state: &[u8]) -> bool {
        self.tests.iter().all(|&(variable, value)| state[variable] == value) && self.has_equalities(state)
    }

    /// Whether a state passes its equalities.
    #[inline(always)]
    pub fn has_equalities(&self, state: &[u8]) -> bool {
        self.equalities.iter().all(|&(one, other)| state[one] == state[other])
    }

    /// Makes the first outcome in `result`, which must start as a copy of `state`.
    #[inline(always)]
    pub fn first_outcome(&self, state: &[u8], result: &mut [u8]) {
        for &(variable, value) in &self.constants {
            result[variable] = value;
        }
        for &(variable, source) in &self.copies {
            result[variable] = state[source];
        }
        for twist in &self.twists {
            result[twist.variable] = twist.results[usize::from(result[twist.variable])];
        }
        for choice in &self.choices {
            choice.set(result, 0);
        }
    }

    /// Makes an outcome into the next, as an odometer counts. Returns whether there is one.
    #[inline(always)]
    pub fn next_outcome(&self, result: &mut [u8]) -> bool {
        for choice in self.choices.iter().rev() {
            let value = result[choice.variables[0]];
            if value < choice.last_value {
                choice.set(result, value + 1);
                return true;
            }
            choice.set(result, 0);
        }
        false
    }

    /// Makes an outcome into the one with this number, as [`next_outcome`](Self::next_outcome) counts them from 0.
    #[inline(always)]
    pub fn choose(&self, mut outcome: usize, result: &mut [u8]) {
        for choice in self.choices.iter().rev() {
            let values = usize::from(choice.last_value) + 1;
            choice.set(result, (outcome % values) as u8);
            outcome /= values;
        }
    }

    /// Gives `visit` each outcome in turn, in `result`, until it breaks.
    #[inline(always)]
    pub fn try_outcomes<B>(
        &self,
        state: &[u8],
        result: &mut [u8],
        mut visit: impl FnMut(&[u8]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        result.copy_from_slice(state);
        self.first_outcome(state, result);
        loop {
            visit(result)?;
            if !self.next_outcome(result) {
                return ControlFlow::Continue(());
            }
        }
    }

    /// One outcome. If `below(n)` is uniformly random from 0 to `n - 1`, so is the outcome.
    pub fn random_outcome(&self, state: &[u8], mut below: impl FnMut(usize) -> usize) -> Vec<u8> {
        let mut result = state.to_vec();
        self.first_outcome(state, &mut result);
        for choice in &self.choices {
            choice.set(&mut result, below(usize::from(choice.last_value) + 1) as u8);
        }
        result
    }
}

impl Choice {
    #[inline(always)]
    fn set(&self, state: &mut [u8], value: u8) {
        for &variable in &self.variables {
            state[variable] = value;
        }
    }
}

fn binding_of(bindings: &mut Vec<Option<Binding>>, symbol: u16) -> &mut Option<Binding> {
    let symbol = usize::from(symbol);
    if bindings.len() <= symbol {
        bindings.resize(symbol + 1, None);
    }
    &mut bindings[symbol]
}
