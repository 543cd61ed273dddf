//! Reads a file of states: on each line, the value of each variable.

use pdbforge_rules::System;

use crate::account::{Account, Entries, Ledger};
use crate::faults::{Fault, RulesFault, quoted};
use crate::rows::titles::take_titles;
use crate::rows::{Row, Shape, goals, read_rows};

/// What may stand between values, or around them.
const MARKS: [char; 11] = [',', ';', '|', '/', '"', '\'', '[', ']', '(', ')', '`'];

/// Reads every state of a text, each with the goal that the text gives it, or else this one.
pub fn account(text: &str, system: &System, goal: Option<&Vec<u8>>) -> Account<Vec<u8>> {
    // Where several states are solved, the way to just one of them is another problem. No state is empty.
    let has_one_goal = matches!(&system.goals[..], [only] if *only == pdbforge_rules::Rule::goal(&system.first_goal()));
    let own = if has_one_goal { system.first_goal() } else { Vec::new() };
    goals::assign(entries(text, system), &own, goal, Ok)
}

/// Reads one state.
pub fn read_goal(text: &str, system: &System) -> Result<Vec<u8>, Fault> {
    goals::only_state(entries(text, system))
}

fn entries(text: &str, system: &System) -> Entries<Vec<u8>> {
    let shape = Shape {
        values: system.width(),
        is_instance: &|line| read_line(line, system).is_ok(),
        is_nearly_instance: &|line| is_mostly_values(line, system),
    };
    let mut ledger = Ledger::new(text);
    let mut rows = bare_rows(text, system).unwrap_or_else(|| read_rows(text, &shape, &mut ledger));
    take_titles(&mut rows, &shape, &mut ledger);
    let mut entries = Vec::new();
    for row in &rows {
        let read = row.fault.clone().map_or_else(|| read_line(&row.text, system), Err);
        entries.push(row.entry(read.map(|(label, state)| row.instance(label, state))));
    }
    ledger.close(entries)
}

/// The rows of a text whose every line is a state, a comment or empty. A value's name may be any word, even `goal` or
/// `50%`, so such a text is not searched for goals, headers and remarks.
fn bare_rows(text: &str, system: &System) -> Option<Vec<Row>> {
    let mut rows = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        if read_values(line, system).is_ok() {
            rows.push(Row::new(number, line));
        } else if !line.trim().is_empty() && !line.trim_start().starts_with('#') {
            return None;
        }
    }
    Some(rows)
}

/// A state, and any name that a colon sets before it.
fn read_line(line: &str, system: &System) -> Result<(Option<String>, Vec<u8>), Fault> {
    match (read_values(line, system), line.split_once(':')) {
        (Err(_), Some((label, rest))) => Ok((Some(label.trim().to_owned()), read_values(rest, system)?)),
        (state, _) => Ok((None, state?)),
    }
}

/// A value's name may have any mark in it, so marks set values apart only if spaces alone do not.
fn read_values(text: &str, system: &System) -> Result<Vec<u8>, Fault> {
    let spaced = Vec::from_iter(text.split_whitespace());
    values_of(&spaced, system).or_else(|_| values_of(&words_between_marks(text), system))
}

fn words_between_marks(text: &str) -> Vec<&str> {
    text.split(|c: char| c.is_whitespace() || MARKS.contains(&c)).filter(|word| !word.is_empty()).collect()
}

fn values_of(words: &[&str], system: &System) -> Result<Vec<u8>, Fault> {
    if words.len() != system.width() {
        return Err(RulesFault::StateMiscount { variables: system.width(), found: words.len() }.into());
    }
    let mut state = Vec::with_capacity(words.len());
    for (number, &word) in words.iter().enumerate() {
        let domain = system.domain_of(number);
        let Some(value) = domain.find(word) else {
            let variable = system.variables[number].name.clone();
            return Err(RulesFault::NotAValue { word: quoted(word), variable, values: domain.values.join(" ") }.into());
        };
        state.push(value);
    }
    Ok(state)
}

fn is_mostly_values(line: &str, system: &System) -> bool {
    let words = words_between_marks(line);
    let is_value = |word: &&&str| system.domains.iter().any(|domain| domain.find(word).is_some());
    2 * words.iter().filter(is_value).count() > words.len()
}
