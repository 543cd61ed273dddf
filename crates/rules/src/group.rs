//! An abstraction of a system: it projects variables away, merges values, or both.

use crate::system::{Charge, Clause, Cost, Domain, Rule, System, Term, Variable};

/// What one table sees of a state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Group {
    /// The variables that it keeps, in ascending order.
    pub variables: Vec<usize>,
    /// For each value of each domain, its class: the first of the values that the group cannot tell it from. The values
    /// with no class are not the group's, and cannot be told from each other.
    pub classes: Vec<Vec<Option<u8>>>,
}

impl Group {
    /// The group that sees all of a state.
    pub fn whole(system: &System) -> Self {
        let mut classes = Vec::new();
        for domain in &system.domains {
            classes.push((0..domain.values.len()).map(|value| Some(value as u8)).collect());
        }
        Self { variables: (0..system.width()).collect(), classes }
    }

    /// Refuses a group that is not one of this system's.
    pub fn check(&self, system: &System) -> Result<(), String> {
        let is_ordered = self.variables.is_sorted_by(|one, next| one < next);
        if !is_ordered || self.variables.last().is_none_or(|&last| last >= system.width()) {
            return Err("a group keeps no variable, or has them out of order or out of range".to_owned());
        }
        if self.classes.len() != system.domains.len() {
            return Err("a group lacks the classes of a domain".to_owned());
        }
        for (domain, classes) in system.domains.iter().zip(&self.classes) {
            if !are_classes_of(domain, classes) {
                return Err(format!("a group's classes are not those of the values of {}", domain.name));
            }
        }
        Ok(())
    }

    /// Whether it keeps a variable, and gives this value a class.
    pub fn sees(&self, system: &System, variable: usize, value: usize) -> bool {
        self.variables.binary_search(&variable).is_ok()
            && self.classes[system.variables[variable].domain][value].is_some()
    }

    /// For each value of a domain, its abstract value. Those are numbered in the order of their first values.
    pub fn abstract_values(&self, domain: usize) -> Vec<u8> {
        let mut known = Vec::new();
        let mut numbers = Vec::new();
        for class in &self.classes[domain] {
            let number = known.iter().position(|&other| other == class).unwrap_or(known.len());
            if number == known.len() {
                known.push(class);
            }
            numbers.push(number as u8);
        }
        numbers
    }

    /// The abstract system, in which each rule has one of these `costs`. It lacks the rules that then change nothing.
    pub fn abstract_system(&self, system: &System, costs: &[Cost]) -> System {
        let values = (0..system.domains.len()).map(|domain| self.abstract_values(domain)).collect();
        let abstraction = Abstraction { group: self, system, values };
        let mut result = System::default();
        for (domain, values) in system.domains.iter().zip(&abstraction.values) {
            result.domains.push(abstract_domain(domain, values));
        }
        result.variables = self.variables.iter().map(|&kept| Variable::clone(&system.variables[kept])).collect();
        for (rule, cost) in system.rules.iter().zip(costs) {
            let rule = abstraction.rule(rule, cost);
            if rule.writes().next().is_some() {
                result.rules.push(rule);
            }
        }
        result.goals = system.goals.iter().map(|goal| abstraction.rule(goal, &goal.cost)).collect();
        result
    }
}

/// Whether each class is named by its first value, and a twist takes the values of a class to one class.
fn are_classes_of(domain: &Domain, classes: &[Option<u8>]) -> bool {
    if classes.len() != domain.values.len() {
        return false;
    }
    let class_after_twist = |value: usize| classes[usize::from(domain.twisted[value])];
    for (value, class) in classes.iter().enumerate() {
        let first = classes.iter().position(|other| other == class).unwrap_or(value);
        let is_named_by_first = class.is_none_or(|name| usize::from(name) == first);
        if !is_named_by_first || class_after_twist(value) != class_after_twist(first) {
            return false;
        }
    }
    true
}

/// Each abstract value is named after its first value.
fn abstract_domain(domain: &Domain, abstract_values: &[u8]) -> Domain {
    let mut result = Domain { values: Vec::new(), twisted: Vec::new(), ..domain.clone() };
    for (value, &number) in abstract_values.iter().enumerate() {
        if usize::from(number) == result.values.len() {
            result.values.push(domain.values[value].clone());
            result.twisted.push(abstract_values[usize::from(domain.twisted[value])]);
        }
    }
    result
}

struct Abstraction<'a> {
    group: &'a Group,
    system: &'a System,
    /// The abstract value of each value of each domain.
    values: Vec<Vec<u8>>,
}

impl Abstraction<'_> {
    fn values_of(&self, variable: usize) -> &[u8] {
        &self.values[self.system.variables[variable].domain]
    }

    fn rule(&self, rule: &Rule, cost: &Cost) -> Rule {
        let mut clauses = Vec::new();
        for clause in &rule.clauses {
            let Ok(variable) = self.group.variables.binary_search(&clause.variable) else { continue };
            let before = self.term(clause.before, clause.variable);
            let after = self.term(clause.after, clause.variable);
            clauses.push(Clause { variable, before, after, twists: clause.twists });
        }
        Rule { label: rule.label.clone(), clauses, cost: self.cost(cost) }
    }

    fn term(&self, term: Term, variable: usize) -> Term {
        match term {
            Term::Value(value) => Term::Value(self.values_of(variable)[usize::from(value)]),
            Term::Symbol(_) => term,
        }
    }

    /// An abstract move costs the least of the moves that it stands for.
    fn cost(&self, cost: &Cost) -> Cost {
        let mut result = Cost::fixed(cost.fixed);
        for charge in &cost.charges {
            let mut prices: Vec<u32> = Vec::new();
            for (&price, &number) in charge.prices.iter().zip(self.values_of(charge.variable)) {
                match prices.get_mut(usize::from(number)) {
                    Some(least) => *least = price.min(*least),
                    None => prices.push(price),
                }
            }
            let differ = prices.iter().any(|&price| price != prices[0]);
            match self.group.variables.binary_search(&charge.variable) {
                Ok(variable) if differ => result.charges.push(Charge { variable, prices }),
                _ => result.fixed += prices.iter().min().unwrap_or(&0),
            }
        }
        result
    }
}
