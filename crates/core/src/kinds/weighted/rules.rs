//! The lines of a manifest that hold a system of rules.

use pdbforge_rules::{Clause, Cost, Domain, Moves, Rule, System, Term, Variable};

use crate::error::ensure_sound;
use crate::format::Lines;
use crate::{Error, Result};

pub fn to_text(system: &System) -> String {
    let mut text = String::new();
    for domain in &system.domains {
        text += &Lines::line(&format!("domain {}", domain.name), &domain.values);
    }
    for variable in &system.variables {
        text += &format!("variable {} {}\n", variable.name, variable.domain);
    }
    for rule in &system.rules {
        text += &Lines::line(&format!("rule {} {}", rule.label, rule.cost.fixed), rule.clauses.iter().map(clause_text));
    }
    for goal in &system.goals {
        text += &Lines::line("goal", goal.clauses.iter().map(clause_text));
    }
    text
}

/// Such as `3:x0:5`, where variable 3 holds the symbol 0 and gets the value 5.
fn clause_text(clause: &Clause) -> String {
    let term_text = |term| match term {
        Term::Value(value) => value.to_string(),
        Term::Symbol(symbol) => format!("x{symbol}"),
    };
    format!("{}:{}:{}", clause.variable, term_text(clause.before), term_text(clause.after))
}

pub fn parse(lines: &mut Lines<'_>) -> Result<System> {
    let mut system = System::default();
    while lines.at("domain") {
        let words: Vec<String> = lines.many("domain")?;
        ensure_sound!(!words.is_empty(), "a `domain` line has no name");
        system.domains.push(Domain::new(&words[0], words[1..].to_vec()));
    }
    while lines.at("variable") {
        let [name, domain]: [String; 2] = lines.exactly("variable")?;
        system.variables.push(Variable { name, domain: domain.parse().map_err(|_| unreadable(&domain))? });
    }
    while lines.at("rule") {
        let words: Vec<String> = lines.many("rule")?;
        let [label, cost, clauses @ ..] = &words[..] else { return Err(Error::damaged("a `rule` line has no cost")) };
        let cost = Cost::fixed(cost.parse().map_err(|_| unreadable(cost))?);
        system.rules.push(Rule { label: label.clone(), clauses: parse_clauses(clauses)?, cost });
    }
    while lines.at("goal") {
        system.goals.push(Rule::partial_goal(parse_clauses(&lines.many::<String>("goal")?)?));
    }
    system.check().map_err(Error::damaged)?;
    Moves::forward(&system).check_outcomes(&system).map_err(Error::damaged)?;
    Ok(system)
}

fn parse_clauses(words: &[String]) -> Result<Vec<Clause>> {
    let mut clauses = Vec::new();
    for word in words {
        clauses.push(parse_clause(word).ok_or_else(|| unreadable(word))?);
    }
    Ok(clauses)
}

fn parse_clause(word: &str) -> Option<Clause> {
    let (variable, terms) = word.split_once(':')?;
    let (before, after) = terms.split_once(':')?;
    Some(Clause::new(variable.parse().ok()?, parse_term(before)?, parse_term(after)?))
}

fn parse_term(word: &str) -> Option<Term> {
    match word.strip_prefix('x') {
        Some(symbol) => symbol.parse().ok().map(Term::Symbol),
        None => word.parse().ok().map(Term::Value),
    }
}

fn unreadable(word: &str) -> Error {
    Error::damaged(format!("its rules hold {:?}", format!("{word:.40}")))
}
