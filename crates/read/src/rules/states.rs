//! Reads a file of states: on each line, the value of each variable.

use pdbforge_rules::{Rule, System};

use crate::account::{Account, Entries, Ledger};
use crate::faults::{Fault, RulesFault, quoted};
use crate::input::content_lines;
use crate::rows::spreadsheets::starts_with_error;
use crate::rows::titles::take_titles;
use crate::rows::words::is_digits;
use crate::rows::{Row, Shape, goals, is_decoration, read_rows, without_number_signs};

/// What may stand between values, or around them.
const MARKS: [char; 11] = [',', ';', '|', '/', '"', '\'', '[', ']', '(', ')', '`'];

/// Reads every state of a text, each with the goal that the text gives it, or else this one.
pub fn account(text: &str, system: &System, goal: Option<&Vec<u8>>) -> Account<Vec<u8>> {
    // Where several states are solved, the way to just one of them is another problem. No state is empty.
    let has_one_goal = matches!(&system.goals[..], [only] if *only == Rule::goal(&system.first_goal()));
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
    let own_rows = bare_rows(text, system).or_else(|| rows_under_names(text, system, &mut ledger));
    let mut rows = own_rows.unwrap_or_else(|| read_rows(text, &shape, &mut ledger));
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
        let is_comment = line.trim_start().strip_prefix('#').is_some_and(|rest| !starts_with_error(rest));
        if read_values(line, system).is_ok() {
            rows.push(Row::new(number, line));
        } else if !line.trim().is_empty() && !is_comment {
            return None;
        }
    }
    Some(rows)
}

/// The rows of a table whose header names every variable, in any order. Its first other column has the labels. Lines above
/// the header are its titles.
fn rows_under_names(text: &str, system: &System, ledger: &mut Ledger<'_>) -> Option<Vec<Row>> {
    // Variables that are called by their numbers cannot be told from values.
    if system.variables.iter().all(|variable| is_digits(&variable.name)) {
        return None;
    }
    let text = without_number_signs(text);
    let lines = Vec::from_iter(content_lines(&text).filter(|(_, line)| !is_decoration(line)));
    let mut opening = lines.iter().take_while(|(_, line)| !is_mostly_values(line, system)).enumerate();
    let (at, columns) = opening.find_map(|(at, (_, line))| Some((at, columns_of_variables(line, system)?)))?;
    let width = words_between_marks(lines[at].1).len();
    let label_column = (0..width).find(|column| !columns.contains(column));
    for &(number, _) in &lines[..=at] {
        ledger.pass_over(number, if number == lines[at].0 { "a header" } else { "a title" });
    }

    let mut rows = Vec::new();
    for &(number, line) in &lines[at + 1..] {
        let words = words_between_marks(line);
        let mut row = Row { is_in_table: true, ..Row::new(number, line) };
        if words.len() == width {
            row.text = Vec::from_iter(columns.iter().map(|&column| words[column])).join(" ");
            row.label = label_column.map(|column| words[column].to_owned());
        } else {
            row.fault = Some(RulesFault::RowMiscount { columns: width, found: words.len() }.into());
        }
        rows.push(row);
    }
    Some(rows)
}

/// Each variable's column, if a line names them all.
fn columns_of_variables(line: &str, system: &System) -> Option<Vec<usize>> {
    let mut columns = vec![None; system.width()];
    for (column, word) in words_between_marks(line).into_iter().enumerate() {
        if let Some(variable) = system.find_variable(word) {
            columns[variable].get_or_insert(column);
        }
    }
    columns.into_iter().collect()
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
