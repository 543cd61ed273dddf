//! Tells a title from a faulty instance, whatever the puzzle.
//!
//! A line is a title because it looks like one, and never just because it is no instance.

use std::collections::HashSet;

use super::goal_words::is_start_heading;
use super::row::{Row, Shape};
use super::words::{LONGEST_WORD, has_prose, is_digits};
use crate::account::Ledger;
use crate::faults::{LineFault, quoted};

/// Whether a line is mostly prose, or names for columns, and is not nearly an instance.
pub fn is_title(line: &str, shape: &Shape<'_>) -> bool {
    let mut words = Vec::new();
    for word in line.split(|c: char| !c.is_alphanumeric() && !".-".contains(c)) {
        if word.contains(char::is_alphanumeric) {
            words.push(word);
        }
    }
    let different: HashSet<&str> = words.iter().copied().collect();
    let prose = different.iter().filter(|word| has_prose(word)).count();

    // Beside each word of prose there may be two figures, codes or short words such as `of`.
    let is_sentence = prose > 0 && words.len() <= 3 * prose + 1;
    let is_list_of_names = different.len() == words.len()
        && line.contains([',', ';', '\t', '|'])
        && words.iter().all(|word| !is_digits(word) && word.chars().count() <= LONGEST_WORD);
    (is_sentence || is_list_of_names) && !(shape.is_nearly_instance)(line)
}

/// Takes the titles out of a file that has an instance a row. They stand above the first row that is an instance, or
/// nearly one. A heading such as `Start:` may stand anywhere. A title that no row follows gets a fault.
pub fn take_titles(rows: &mut Vec<Row>, shape: &Shape<'_>, ledger: &mut Ledger<'_>) -> Vec<Row> {
    let mut is_opening = true;
    let mut is_taken = |row: &mut Row| {
        is_opening = is_opening && row.is_plain() && !shape.is_or_is_nearly_instance(&row.text);
        let is_heading = row.is_plain() && is_start_heading(&row.text) && !(shape.is_instance)(&row.text);
        (is_opening || is_heading) && is_title(&row.text, shape)
    };
    let mut titles: Vec<Row> = rows.extract_if(.., &mut is_taken).collect();
    let last_row = rows.last().map_or(0, |row| row.line);
    if let Some(last) = titles.pop_if(|title| title.line > last_row) {
        rows.push(Row { fault: Some(LineFault::LastIsTitle.into()), ..last });
    }
    for title in &titles {
        pass_over_title(title, ledger);
    }
    titles
}

/// The note leaves out a title's last number, so that `Board 1` and `Board 2` share one.
pub fn pass_over_title(title: &Row, ledger: &mut Ledger<'_>) {
    let words = title.text.trim().trim_end_matches(|c: char| !c.is_alphabetic());
    ledger.pass_over(title.line, &format!("a title ({})", quoted(words)));
}
