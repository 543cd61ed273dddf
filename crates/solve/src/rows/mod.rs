//! Turns a file into rows that each hold an instance's text, or a part of it, whatever the puzzle.
//!
//! Comments, rules and a table's other columns end here. A goal that the file gives becomes a row of its own, so
//! that no reader takes it for an instance.

mod columns;
pub mod fields;
mod goal_words;
pub mod goals;
mod objects;
mod row;
pub mod spreadsheets;
mod table;
pub mod words;

use crate::input::content_lines;
pub use goal_words::is_start_heading;
use goal_words::{GoalPhrase, find_goal, mentions_start};
pub use row::{Row, Shape};
use table::Table;

/// A table's header is looked for in so many lines, and its columns are tried on as many rows.
const OPENING_LINES: usize = 20;

/// The rows of a file, in order.
pub fn read_rows(text: &str, shape: &Shape<'_>) -> Vec<Row> {
    let text = without_number_signs(&spreadsheets::without_exponents(text));
    let lines: Vec<_> = content_lines(&text).filter(|(_, line)| has_content(line)).collect();
    let whole_lines: Vec<_> = text.lines().collect();
    let mut plain =
        PlainLines { shape, names_starts: lines.iter().any(|(_, line)| mentions_start(line)), goal_heading: None };
    let mut rows = Vec::new();
    let mut table: Option<Table> = None;
    let mut is_opening = true;
    let mut last_taken = 0;
    for (at, &(number, line)) in lines.iter().enumerate() {
        if number <= last_taken || table.as_ref().is_some_and(|table| table.has_header(line)) {
            continue;
        }
        let below = &lines[at + 1..lines.len().min(at + 1 + OPENING_LINES)];
        if let Some(headed) = Table::under(line, below, is_opening, shape) {
            table = Some(headed);
            is_opening = false;
            continue;
        }
        is_opening = is_opening && at < OPENING_LINES && !(shape.is_instance)(line);
        let from_here = &whole_lines[number - 1..];
        let in_table = match &table {
            Some(table) => {
                let record = table.record(line, from_here);
                last_taken = number + record.matches('\n').count();
                table.rows(number, &record.replace('\n', " "))
            }
            None => table::object_rows(number, line, shape).or_else(|| table::object_rows(number, from_here[0], shape)),
        };
        match in_table {
            Some(found) => rows.extend(found),
            None => plain.add(number, line, &mut rows),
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
    fn add(&mut self, number: usize, line: &'a str, rows: &mut Vec<Row>) {
        if let Some(phrase) = find_goal(line, self.names_starts, self.shape) {
            if phrase.before.contains(|c: char| c.is_ascii_digit()) || (self.shape.is_instance)(phrase.before) {
                rows.push(Row::new(number, phrase.before));
            }
            if has_content(phrase.after) {
                rows.push(Row::goal(number, phrase.after));
            } else {
                self.goal_heading = Some((number, phrase));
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

    /// Adds a faulty row if a heading still waits for its one goal.
    fn end_heading(&mut self, rows: &mut Vec<Row>) {
        if let Some((number, heading)) = self.goal_heading.take()
            && !heading.is_plural
        {
            rows.push(Row { fault: Some("no goal follows this heading".to_owned()), ..Row::goal(number, "") });
        }
    }
}

/// Whether a line is more than an empty row, a rule such as `+---+`, a Markdown fence or a spreadsheet's `sep=;`.
fn has_content(line: &str) -> bool {
    let line = line.trim();
    line.contains(char::is_alphanumeric) && !line.starts_with("```") && !fields::declares_separator(line)
}

/// The text without each `#` that starts no comment: that of `Board #1`, of a header's first column, and of `#N/A`.
fn without_number_signs(text: &str) -> String {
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
