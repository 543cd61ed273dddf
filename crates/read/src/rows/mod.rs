//! Turns a file into rows that each hold an instance's text, or a part of it, whatever the puzzle.
//!
//! Comments, headers and a table's other columns end here. A goal that the file gives becomes a row of its own, so
//! that no reader takes it for an instance.

mod columns;
mod decorations;
pub mod fields;
mod goal_words;
pub mod goals;
pub mod headers;
mod objects;
mod row;
pub mod spreadsheets;
mod table;
pub mod titles;
pub mod words;

use crate::account::Ledger;
use crate::faults::LineFault;
use crate::input::content_lines;
pub use decorations::is_decoration;
pub use goal_words::is_start_heading;
use goal_words::{GoalPhrase, find_goal, mentions_start};
pub use row::{Row, Shape};
use table::Table;

/// A table's header is looked for in so many lines, and its columns are tried on as many rows.
const OPENING_LINES: usize = 20;

/// The rows of a file, in order. The ledger gets its headers and the headings of its goals.
pub fn read_rows(text: &str, shape: &Shape<'_>, ledger: &mut Ledger<'_>) -> Vec<Row> {
    let text = without_number_signs(&spreadsheets::without_exponents(text));
    let lines: Vec<_> = content_lines(&text).filter(|(_, line)| !is_decoration(line)).collect();
    let whole_lines: Vec<_> = text.lines().collect();
    let mut plain =
        PlainLines { shape, names_starts: lines.iter().any(|(_, line)| mentions_start(line)), goal_heading: None };
    let mut rows = Vec::new();
    let mut table: Option<Table> = None;
    let mut is_opening = true;
    let mut last_taken = 0;
    for (at, &(number, line)) in lines.iter().enumerate() {
        if number <= last_taken {
            continue;
        }
        let follows_gap = whole_lines[last_taken..number - 1].iter().any(|between| between.trim().is_empty());
        last_taken = number;
        let below = &lines[at + 1..lines.len().min(at + 1 + OPENING_LINES)];
        if table.as_ref().is_some_and(|table| table.has_header(line)) {
            ledger.pass_over(number, "a header");
            continue;
        }
        if let Some(headed) = Table::under(line, below, is_opening, shape) {
            ledger.pass_over(number, "a header");
            table = Some(headed);
            is_opening = false;
            continue;
        }
        is_opening = is_opening && at < OPENING_LINES && !(shape.is_instance)(line);
        let from_here = &whole_lines[number - 1..];
        let in_table = match &table {
            Some(table) => {
                let record = table.record(line, from_here);
                last_taken += record.matches('\n').count();
                table.rows(number, &record.replace('\n', " "))
            }
            None => table::object_rows(number, line, shape).or_else(|| table::object_rows(number, from_here[0], shape)),
        };
        let first_new = rows.len();
        match in_table {
            Some(found) => rows.extend(found.into_iter().map(|row| Row { last_line: last_taken, ..row })),
            None => plain.add(number, line, &mut rows, ledger),
        }
        if let Some(row) = rows.get_mut(first_new) {
            row.follows_gap = follows_gap;
        }
    }
    plain.end_heading(&mut rows);
    rows
}

/// Makes rows of the lines that are in no table, and marks those that are goals.
struct PlainLines<'a> {
    shape: &'a Shape<'a>,
    /// Whether any line of the file has a word such as `start`.
    names_starts: bool,
    /// A heading such as `Goal:` that stands over the next line, and its number.
    goal_heading: Option<(usize, GoalPhrase<'a>)>,
}

impl<'a> PlainLines<'a> {
    fn add(&mut self, number: usize, line: &'a str, rows: &mut Vec<Row>, ledger: &mut Ledger<'_>) {
        if let Some(phrase) = find_goal(line, self.names_starts, self.shape) {
            if self.is_meant_as_start(phrase.before) {
                rows.push(Row::new(number, phrase.before));
            }
            if is_decoration(phrase.after) {
                ledger.pass_over(number, "the heading of a goal");
                self.goal_heading = Some((number, phrase));
            } else {
                rows.push(Row::goal(number, phrase.after));
            }
        } else if let Some((_, heading)) = &self.goal_heading
            && !mentions_start(line)
        {
            rows.push(Row::goal(number, line));
            if !heading.is_plural {
                self.goal_heading = None;
            }
        } else {
            self.end_heading(rows);
            rows.push(Row::new(number, line));
        }
    }

    /// Whether the text before the word `goal` is more than the rest of a phrase such as `the goal`.
    fn is_meant_as_start(&self, before: &str) -> bool {
        let has_value = before.split_once([':', '=']).is_some_and(|(_, value)| !is_decoration(value));
        has_value || before.contains(|c: char| c.is_ascii_digit()) || self.shape.is_or_is_nearly_instance(before)
    }

    /// Adds a faulty row if a heading still waits for its one goal.
    fn end_heading(&mut self, rows: &mut Vec<Row>) {
        if let Some((number, heading)) = self.goal_heading.take()
            && !heading.is_plural
        {
            rows.push(Row { fault: Some(LineFault::NoGoal.into()), ..Row::goal(number, "") });
        }
    }
}

/// The text without each `#` that starts no comment: that of `Board #1`, of a header's first column, and of `#N/A`.
pub(crate) fn without_number_signs(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.lines() {
        match line.split_once('#') {
            Some(("", header)) if header.starts_with([',', ';']) => kept.extend(["no", header]),
            Some((name, number)) if words::is_prose(name.trim()) && number.starts_with(char::is_numeric) => {
                kept.extend([name, number]);
            }
            Some((before, error)) if spreadsheets::starts_with_error(error) => kept.extend([before, error]),
            _ => kept.push_str(line),
        }
        kept.push('\n');
    }
    kept
}
