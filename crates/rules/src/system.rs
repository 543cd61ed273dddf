//! A state space as variables, rules and goals. A state is a byte for each variable: the number of its value.

use std::collections::HashSet;

/// The largest system. `docs/limits.md` states these.
pub mod limits {
    /// The most variables.
    pub const VARIABLES: usize = 1024;
    /// The most values in a domain.
    pub const VALUES: usize = 256;
    /// The most rules, and the most goals.
    pub const RULES: usize = 4096;
    /// The highest cost of a rule.
    pub const COST: u32 = 1_000_000_000;
    /// The most states that one rule may lead to from one state, or from which it may lead to one state.
    pub const OUTCOMES: u64 = 1 << 16;
    /// The most bytes in a name.
    pub const NAME: usize = 64;
}

/// The values that some variables can have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Domain {
    /// What a spec calls it.
    pub name: String,
    /// The values' names, in the order of their numbers.
    pub values: Vec<String>,
    /// What one twist makes of each value. Only the pieces of permutation puzzles change when they are twisted.
    pub twisted: Vec<u8>,
    /// So many twists leave every value as it was.
    pub orientations: u8,
}

impl Domain {
    /// A domain without twists.
    pub fn new(name: &str, values: Vec<String>) -> Self {
        let twisted = (0..values.len()).map(|value| value as u8).collect();
        Self { name: name.to_owned(), values, twisted, orientations: 1 }
    }

    /// Refuses a domain that a manifest or a state could not hold.
    pub fn check(&self) -> Result<(), String> {
        check_name(&self.name)?;
        let count = self.values.len();
        if !(1..=limits::VALUES).contains(&count) {
            return Err(format!("a domain has 1 to {} values, and {} has {count}", limits::VALUES, self.name));
        }
        check_names(&self.values, "value")
    }

    /// The value with a name, in any letter case.
    pub fn find(&self, name: &str) -> Option<u8> {
        self.values.iter().position(|known| is_same_name(known, name)).map(|value| value as u8)
    }

    /// A value after some twists.
    pub fn twist(&self, mut value: u8, twists: u8) -> u8 {
        for _ in 0..twists {
            value = self.twisted[usize::from(value)];
        }
        value
    }
}

/// One byte of a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// What a spec calls it.
    pub name: String,
    /// The number of its domain.
    pub domain: usize,
}

/// What a variable holds before a rule, or after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    /// This value.
    Value(u8),
    /// Any value, but the same wherever the rule has this symbol.
    Symbol(u16),
}

/// What a rule says of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause {
    /// The variable's number.
    pub variable: usize,
    /// The test.
    pub before: Term,
    /// The effect.
    pub after: Term,
    /// The twists that the value `after` gains. Only a symbol gains any.
    pub twists: u8,
}

impl Clause {
    /// A clause without twists.
    pub fn new(variable: usize, before: Term, after: Term) -> Self {
        Self { variable, before, after, twists: 0 }
    }

    /// Whether the rule may change the variable.
    pub fn writes(&self) -> bool {
        self.before != self.after || self.twists != 0
    }
}

/// A part of a rule's cost that depends on a variable's value before the move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Charge {
    /// The variable's number.
    pub variable: usize,
    /// One for each value.
    pub prices: Vec<u32>,
}

/// What a rule costs: a fixed part, and any charges. The most that they add up to is at most [`limits::COST`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// The part that every move pays.
    pub fixed: u32,
    /// The rest.
    pub charges: Vec<Charge>,
}

impl Cost {
    /// A cost without charges.
    pub fn fixed(fixed: u32) -> Self {
        Self { fixed, charges: Vec::new() }
    }

    /// The cost of a move from this state.
    #[inline(always)]
    pub fn at(&self, state: &[u8]) -> u32 {
        let mut cost = self.fixed;
        for charge in &self.charges {
            cost += charge.prices[usize::from(state[charge.variable])];
        }
        cost
    }

    /// No move costs more.
    pub fn highest(&self) -> u32 {
        let mut cost = self.fixed;
        for charge in &self.charges {
            cost += charge.prices.iter().max().unwrap_or(&0);
        }
        cost
    }
}

/// An operator, or a goal. A goal is a rule that changes nothing: the states that pass its tests are solved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// What a solution calls its moves. Several rules may have one label.
    pub label: String,
    /// In ascending order of their variables. Any other variable is neither tested nor changed.
    pub clauses: Vec<Clause>,
    /// What each of its moves costs.
    pub cost: Cost,
}

impl Rule {
    /// The goal that only this state passes.
    pub fn goal(state: &[u8]) -> Self {
        let mut clauses = Vec::new();
        for (variable, &value) in state.iter().enumerate() {
            clauses.push(Clause::new(variable, Term::Value(value), Term::Value(value)));
        }
        Self::partial_goal(clauses)
    }

    /// The goal with these tests.
    pub fn partial_goal(clauses: Vec<Clause>) -> Self {
        Self { label: "goal".to_owned(), clauses, cost: Cost::default() }
    }

    /// Whether it gives back just the values that it takes, without twists.
    pub fn only_rearranges(&self) -> bool {
        let mut taken: Vec<Term> = self.writes().map(|clause| clause.before).collect();
        let mut given: Vec<Term> = self.writes().map(|clause| clause.after).collect();
        taken.sort_unstable();
        given.sort_unstable();
        taken == given && self.clauses.iter().all(|clause| clause.twists == 0)
    }

    /// The clauses of the variables that it may change.
    pub fn writes(&self) -> impl Iterator<Item = &Clause> {
        self.clauses.iter().filter(|clause| clause.writes())
    }
}

/// A state space.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct System {
    /// The variables' domains.
    pub domains: Vec<Domain>,
    /// A state has a byte for each.
    pub variables: Vec<Variable>,
    /// The operators.
    pub rules: Vec<Rule>,
    /// A state is solved if it passes any of these.
    pub goals: Vec<Rule>,
}

impl System {
    /// The bytes of a state.
    pub fn width(&self) -> usize {
        self.variables.len()
    }

    /// A variable's domain.
    pub fn domain_of(&self, variable: usize) -> &Domain {
        &self.domains[self.variables[variable].domain]
    }

    /// The count of a variable's values.
    pub fn size_of(&self, variable: usize) -> usize {
        self.domain_of(variable).values.len()
    }

    /// The count of each variable's values.
    pub fn sizes(&self) -> Vec<usize> {
        (0..self.width()).map(|variable| self.size_of(variable)).collect()
    }

    /// The variable with a name, in any letter case.
    pub fn find_variable(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| is_same_name(&variable.name, name))
    }

    /// The domain with a name, in any letter case.
    pub fn find_domain(&self, name: &str) -> Option<usize> {
        self.domains.iter().position(|domain| is_same_name(&domain.name, name))
    }

    /// A state that passes the first goal. A variable that the goal leaves open has its first value.
    pub fn first_goal(&self) -> Vec<u8> {
        let mut state = vec![0; self.width()];
        for clause in &self.goals[0].clauses {
            if let Term::Value(value) = clause.before {
                state[clause.variable] = value;
            }
        }
        state
    }

    /// No move costs more.
    pub fn highest_cost(&self) -> u32 {
        self.rules.iter().map(|rule| rule.cost.highest()).max().unwrap_or(0)
    }

    /// The names of a state's values, with spaces between them.
    pub fn write(&self, state: &[u8]) -> String {
        let mut names = Vec::new();
        for (variable, &value) in state.iter().enumerate() {
            names.push(self.domain_of(variable).values[usize::from(value)].as_str());
        }
        names.join(" ")
    }

    /// Refuses bytes that are not a value for each variable.
    pub fn check_state(&self, state: &[u8]) -> Result<(), String> {
        if state.len() != self.width() {
            return Err(format!("a state has {} values, and this one has {}", self.width(), state.len()));
        }
        for (variable, &value) in state.iter().enumerate() {
            let size = self.size_of(variable);
            if usize::from(value) >= size {
                let name = &self.variables[variable].name;
                return Err(format!("the values of variable {name} are numbered 0 to {}, and not {value}", size - 1));
            }
        }
        Ok(())
    }

    /// Refuses a system that is past the [`limits`], or whose parts do not fit together.
    pub fn check(&self) -> Result<(), String> {
        self.check_variables()?;
        if self.rules.len() > limits::RULES || !(1..=limits::RULES).contains(&self.goals.len()) {
            return Err(format!("a state space has at most {0} rules, and 1 to {0} goals", limits::RULES));
        }
        for rule in self.rules.iter().chain(&self.goals) {
            self.check_rule(rule)?;
        }
        if self.goals.iter().any(|goal| goal.writes().next().is_some()) {
            return Err("a goal changes a variable".to_owned());
        }
        Ok(())
    }

    /// The same for its domains and variables alone.
    pub fn check_variables(&self) -> Result<(), String> {
        if !(1..=limits::VARIABLES).contains(&self.width()) || self.domains.len() > limits::VARIABLES {
            return Err(format!("a state space has 1 to {} variables, and no more domains", limits::VARIABLES));
        }
        for domain in &self.domains {
            domain.check()?;
        }
        check_names(self.domains.iter().map(|domain| &domain.name), "domain")?;
        check_names(self.variables.iter().map(|variable| &variable.name), "variable")?;
        if self.variables.iter().any(|variable| variable.domain >= self.domains.len()) {
            return Err("a variable has no domain".to_owned());
        }
        Ok(())
    }

    /// The same for one rule or goal, once the variables have been checked.
    pub fn check_rule(&self, rule: &Rule) -> Result<(), String> {
        check_name(&rule.label)?;
        if rule.cost.fixed > limits::COST {
            return Err(format!("a rule costs at most {}", limits::COST));
        }
        let is_ordered = rule.clauses.is_sorted_by(|one, next| one.variable < next.variable);
        if !is_ordered || rule.clauses.last().is_some_and(|last| last.variable >= self.width()) {
            return Err("a rule's variables are out of order, or out of range".to_owned());
        }
        // For each symbol, a variable that has it.
        let mut holders = vec![None; 2 * rule.clauses.len()];
        for clause in &rule.clauses {
            for term in [clause.before, clause.after] {
                self.check_term(term, clause.variable, &mut holders)?;
            }
        }
        Ok(())
    }

    fn check_term(&self, term: Term, variable: usize, holders: &mut [Option<usize>]) -> Result<(), String> {
        let symbol = match term {
            Term::Value(value) if usize::from(value) < self.size_of(variable) => return Ok(()),
            Term::Symbol(symbol) if usize::from(symbol) < holders.len() => usize::from(symbol),
            _ => return Err("a rule has a value or a symbol that is out of range".to_owned()),
        };
        let first = &self.variables[*holders[symbol].get_or_insert(variable)];
        let own = &self.variables[variable];
        if first.domain != own.domain {
            return Err(format!(
                "one symbol stands for variables {} and {}, whose domains differ",
                first.name, own.name
            ));
        }
        Ok(())
    }
}

fn is_same_name(one: &str, other: &str) -> bool {
    if one.is_ascii() && other.is_ascii() {
        return one.eq_ignore_ascii_case(other);
    }
    one.to_lowercase() == other.to_lowercase()
}

fn check_name(name: &str) -> Result<(), String> {
    if name.is_empty() || name.len() > limits::NAME || name.contains(|c: char| c.is_whitespace() || c.is_control()) {
        let start: String = name.chars().take(40).collect();
        return Err(format!("the name {start:?} is not 1 to {} bytes of visible characters", limits::NAME));
    }
    Ok(())
}

/// Refuses bad names, and names that differ only in letter case. `noun` says what they name.
fn check_names<'a>(names: impl IntoIterator<Item = &'a String>, noun: &str) -> Result<(), String> {
    let mut seen = HashSet::new();
    for name in names {
        check_name(name)?;
        if !seen.insert(name.to_lowercase()) {
            return Err(format!("the {noun} {name} stands twice"));
        }
    }
    Ok(())
}
