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
    let text = without_number_signs(text);
    let lines: Vec<_> = content_lines(&text).filter(|(_, line)| has_content(line)).collect();
    let names_starts = lines.iter().any(|(_, line)| mentions_start(line));
    let mut rows = Vec::new();
    let mut table: Option<Table> = None;
    let mut goal_heading: Option<(usize, GoalPhrase<'_>)> = None;
    let mut is_opening = true;
    for (at, &(number, line)) in lines.iter().enumerate() {
        if table.as_ref().is_some_and(|table| table.has_header(line)) {
            continue;
        }
        let below = &lines[at + 1..lines.len().min(at + 1 + OPENING_LINES)];
        if let Some(headed) = Table::under(line, below, is_opening, shape) {
            table = Some(headed);
            is_opening = false;
            continue;
        }
        is_opening = is_opening && at < OPENING_LINES && !(shape.is_instance)(line);
        let in_table = match &table {
            Some(table) => table.rows(number, line),
            None => table::object_rows(number, line, shape),
        };
        if let Some(found) = in_table {
            rows.extend(found);
        } else if let Some(phrase) = find_goal(line, names_starts, shape) {
            if phrase.before.contains(|c: char| c.is_ascii_digit()) || (shape.is_instance)(phrase.before) {
                rows.push(Row::new(number, phrase.before));
            }
            if has_content(phrase.after) {
                rows.push(Row::goal(number, phrase.after));
            } else {
                goal_heading = Some((number, phrase));
            }
        } else if let Some((_, heading)) = goal_heading.as_ref().filter(|_| !mentions_start(line)) {
            rows.push(Row::goal(number, line));
            if !heading.is_plural {
                goal_heading = None;
            }
        } else {
            rows.extend(missing_goal(goal_heading.take()));
            rows.push(Row::new(number, line));
        }
    }
    rows.extend(missing_goal(goal_heading));
    rows
}

/// A faulty row for a heading that no goal has followed.
fn missing_goal(heading: Option<(usize, GoalPhrase<'_>)>) -> Option<Row> {
    let (number, phrase) = heading?;
    if phrase.is_plural {
        return None;
    }
    Some(Row { fault: Some("no goal follows this heading".to_owned()), ..Row::goal(number, "") })
}

/// Whether a line is more than an empty row, a rule such as `+---+`, a Markdown fence or a spreadsheet's `sep=;`.
fn has_content(line: &str) -> bool {
    let line = line.trim();
    line.contains(char::is_alphanumeric) && !line.starts_with("```") && !fields::declares_separator(line)
}

/// The text without each `#` that starts no comment: that of `Board #1`, and a header's first column.
fn without_number_signs(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.lines() {
        match line.split_once('#') {
            Some(("", header)) if header.starts_with([',', ';']) => kept.extend(["no", header]),
            Some((name, number)) if words::is_prose(name.trim()) && number.starts_with(char::is_numeric) => {
                kept.extend([name, number]);
            }
            _ => kept.push_str(line),
        }
        kept.push('\n');
    }
    kept
}
