//! Reads PSVN, the notation for state spaces of Holte, Arneson and Burch. `docs/rules.md` describes it.

use std::collections::HashMap;

use pdbforge_rules::{Action, Clause, Cost, Domain, Rule, System, Term, Variable, limits};

use super::words::Words;
use crate::faults::{Fault, RulesFault, quoted};
use crate::input::ReadError;
use crate::rows::words::{is_among, is_digits};

const ARROW: &str = "=>";
/// These end one side of a rule, unless a domain has such a value.
const KEYWORDS: &str = "=> goal label cost";

/// Whether a text starts as PSVN does, and has a rule or a goal.
pub fn is_psvn(text: &str) -> bool {
    let mut words = Words::new(text);
    if !words.peek().is_some_and(|first| is_digits(first) || is_among(first, "domain")) {
        return false;
    }
    std::iter::from_fn(|| words.take("").ok()).any(|word| is_among(word, "=> goal"))
}

/// The state space of a text. Its variables are named by their numbers, from 1.
pub fn read_psvn(text: &str) -> Result<System, ReadError> {
    let mut reader = Reader { words: Words::new(text), system: System::default(), values: Vec::new() };
    while reader.words.take_if("DOMAIN") {
        reader.read_domain()?;
    }
    reader.read_variables()?;
    while reader.words.peek().is_some() {
        reader.read_rule_or_goal()?;
    }
    if reader.system.goals.is_empty() {
        return Err(reader.words.error(RulesFault::NoGoal));
    }
    Ok(reader.system)
}

/// The digits of a domain such as `4` or `4N`, and its first value.
fn as_numbers(domain: &str) -> Option<(&str, usize)> {
    let (digits, first) = domain.strip_suffix(['n', 'N']).map_or((domain, 0), |digits| (digits, 1));
    (!digits.is_empty() && is_digits(digits)).then_some((digits, first))
}

struct Reader<'a> {
    words: Words<'a>,
    system: System,
    /// For each domain, its values by their names in lower case.
    values: Vec<HashMap<String, u8>>,
}

/// The symbols of a rule or a goal, in lower case.
#[derive(Default)]
struct Symbols {
    numbers: HashMap<String, u16>,
    /// Those of several letters that have stood only once, each with its variable.
    lone_words: HashMap<String, usize>,
}

impl Symbols {
    fn numbered(&mut self, name: String) -> Term {
        let next = self.numbers.len() as u16;
        Term::Symbol(*self.numbers.entry(name).or_insert(next))
    }

    fn written(&mut self, name: String, variable: usize) -> Term {
        if self.numbers.contains_key(&name) {
            self.lone_words.remove(&name);
        } else if name.chars().filter(|c| c.is_alphabetic()).count() > 1 {
            self.lone_words.insert(name.clone(), variable);
        }
        self.numbered(name)
    }

    /// A symbol for what a variable held before the rule. No word has a space, so it is no other's.
    fn of_untested(&mut self, variable: usize) -> Term {
        self.numbered(format!(" {variable}"))
    }
}

impl Reader<'_> {
    fn refusal(&self, cause: String) -> ReadError {
        self.words.error(Fault::InWords(cause))
    }

    fn read_domain(&mut self) -> Result<(), ReadError> {
        let name = self.words.take("a domain's name")?;
        if as_numbers(name).is_some() {
            return Err(self.words.error(RulesFault::ReservedDomain(quoted(name))));
        }
        if self.system.find_domain(name).is_some() {
            return Err(self.refusal(format!("the domain {name} stands twice")));
        }
        let mut values = Vec::new();
        for _ in 0..self.words.number("a domain's count of values", 1..=limits::VALUES)? {
            let value = self.words.take("a domain's value")?;
            if value == "-" || value == ARROW || value.starts_with('*') {
                return Err(self.words.error(RulesFault::ReservedValue(quoted(value))));
            }
            values.push(value.to_owned());
        }
        self.add_domain(Domain::new(name, values)).map(drop)
    }

    /// Returns its number.
    fn add_domain(&mut self, domain: Domain) -> Result<usize, ReadError> {
        domain.check().map_err(|cause| self.refusal(cause))?;
        if self.values.len() == limits::VARIABLES {
            return Err(self.refusal(format!("a state space has at most {} domains", limits::VARIABLES)));
        }
        self.values.push(domain.values.iter().map(|name| name.to_lowercase()).zip(0..=u8::MAX).collect());
        self.system.domains.push(domain);
        Ok(self.values.len() - 1)
    }

    fn read_variables(&mut self) -> Result<(), ReadError> {
        for number in 1..=self.words.number("the count of variables", 1..=limits::VARIABLES)? {
            let domain = self.read_domain_of_variable()?;
            self.system.variables.push(Variable { name: number.to_string(), domain });
        }
        Ok(())
    }

    fn read_domain_of_variable(&mut self) -> Result<usize, ReadError> {
        let word = self.words.take("a variable's domain")?;
        let Some((digits, first)) = as_numbers(word) else {
            return self
                .system
                .find_domain(word)
                .ok_or_else(|| self.words.error(RulesFault::UnknownDomain(quoted(word))));
        };
        let count = self.words.within(digits, "a domain's count of values", 1..=limits::VALUES)?;
        let name = if first == 0 { count.to_string() } else { format!("{count}N") };
        match self.system.find_domain(&name) {
            Some(known) => Ok(known),
            None => {
                self.add_domain(Domain::new(&name, (first..first + count).map(|value| value.to_string()).collect()))
            }
        }
    }

    fn read_rule_or_goal(&mut self) -> Result<(), ReadError> {
        let line = self.words.next_line();
        let is_goal = self.words.take_if("GOAL");
        let mut symbols = Symbols::default();
        let rule = if is_goal { self.read_goal(line, &mut symbols)? } else { self.read_rule(line, &mut symbols)? };
        self.refuse_lone_words(&symbols).map_err(|fault| ReadError::new(line, fault))?;

        let refusal = |cause: String| ReadError::new(line, Fault::InWords(cause));
        self.system.check_rule(&rule).map_err(refusal)?;
        if Action::forward(&self.system, &rule).outcomes() > limits::OUTCOMES {
            let cause = format!(
                "the symbols that are only on this rule's right give a state over {} successors",
                limits::OUTCOMES
            );
            return Err(refusal(cause));
        }
        let list = if is_goal { &mut self.system.goals } else { &mut self.system.rules };
        if list.len() == limits::RULES {
            return Err(ReadError::new(line, RulesFault::TooManyRules(limits::RULES)));
        }
        list.push(rule);
        Ok(())
    }

    /// A symbol that stands once lets any value pass. A misspelt value would do that silently, and change the answers.
    fn refuse_lone_words(&self, symbols: &Symbols) -> Result<(), RulesFault> {
        let Some((word, &variable)) = symbols.lone_words.iter().min_by_key(|&(word, variable)| (variable, word)) else {
            return Ok(());
        };
        let values = self.system.domain_of(variable).values.join(" ");
        Err(RulesFault::LoneWord { word: quoted(word), variable: variable + 1, values })
    }

    fn read_goal(&mut self, line: usize, symbols: &mut Symbols) -> Result<Rule, ReadError> {
        let mut clauses = Vec::new();
        for (variable, test) in self.read_side("goal", line, symbols)?.into_iter().enumerate() {
            clauses.extend(test.map(|test| Clause::new(variable, test, test)));
        }
        Ok(Rule::partial_goal(clauses))
    }

    fn read_rule(&mut self, line: usize, symbols: &mut Symbols) -> Result<Rule, ReadError> {
        let tests = self.read_side("rule's left side", line, symbols)?;
        self.words.expect(ARROW)?;
        let effects = self.read_side("rule's right side", line, symbols)?;
        let mut clauses = Vec::new();
        for (variable, (test, effect)) in tests.into_iter().zip(effects).enumerate() {
            if test.is_some() || effect.is_some() {
                let before = test.unwrap_or_else(|| symbols.of_untested(variable));
                clauses.push(Clause::new(variable, before, effect.unwrap_or(before)));
            }
        }

        let mut label = None;
        let mut cost = None;
        loop {
            if label.is_none() && self.words.take_if("LABEL") {
                label = Some(self.words.take("a label")?.to_owned());
            } else if cost.is_none() && self.words.take_if("COST") {
                cost = Some(self.words.number("a cost", 0..=limits::COST as usize)? as u32);
            } else {
                break;
            }
        }
        let label = label.unwrap_or_else(|| format!("rule_{}", self.system.rules.len() + 1));
        Ok(Rule { label, clauses, cost: Cost::fixed(cost.unwrap_or(1)) })
    }

    /// A term for each variable, or none for a dash. The rule or the goal starts on `line`.
    fn read_side(
        &mut self,
        part: &'static str,
        line: usize,
        symbols: &mut Symbols,
    ) -> Result<Vec<Option<Term>>, ReadError> {
        let variables = self.system.width();
        let mut words = Vec::new();
        for variable in 0..variables {
            let values = &self.values[self.system.variables[variable].domain];
            let has_ended = |word: &str| is_among(word, KEYWORDS) && !values.contains_key(&word.to_lowercase());
            if self.words.peek().is_none_or(has_ended) {
                return Err(ReadError::new(line, RulesFault::Miscount { part, variables, found: variable }));
            }
            words.push((self.words.take(part)?, self.words.line));
        }
        // A missing word puts the others in wrong places, so no word is read until they have been counted.
        let mut terms = Vec::new();
        for (variable, (word, line)) in words.into_iter().enumerate() {
            terms.push(self.term(word, variable, symbols).map_err(|fault| ReadError::new(line, fault))?);
        }
        Ok(terms)
    }

    /// A `*` says that a test holds in every real state. The test is made all the same, which changes no real state's moves.
    fn term(&self, word: &str, variable: usize, symbols: &mut Symbols) -> Result<Option<Term>, RulesFault> {
        let name = word.strip_prefix('*').unwrap_or(word);
        let lowered = name.to_lowercase();
        if let Some(&value) = self.values[self.system.variables[variable].domain].get(&lowered) {
            return Ok(Some(Term::Value(value)));
        }
        // A word processor makes a hyphen that stands alone into a dash.
        if ["-", "–", "—", "−"].contains(&name) {
            return Ok(None);
        }
        if name.is_empty() {
            return Err(RulesFault::Unexpected { found: quoted(word), wanted: "a value or a symbol" });
        }
        if is_digits(name) {
            let domain = self.system.domain_of(variable).name.clone();
            return Err(RulesFault::NumberAsSymbol { word: quoted(word), variable: variable + 1, domain });
        }
        Ok(Some(symbols.written(lowered, variable)))
    }
}
