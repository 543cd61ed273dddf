//! Finds the header of a table whose columns have fixed names, as a contest's have.

use super::decorations::is_decoration;
use super::fields;

/// A header is looked for in so many lines, which are no longer than this.
const OPENING_LINES: usize = 20;
const LONGEST_HEADER: usize = 4096;

pub struct Header {
    pub line: usize,
    /// In lower case, and with `_` for a space.
    pub names: Vec<String>,
    delimiter: u8,
}

impl Header {
    /// The first of a text's opening lines that has this column.
    pub fn find(text: &str, column: &str) -> Option<Self> {
        for (line, row) in table_lines(text).take(OPENING_LINES).filter(|(_, row)| row.len() <= LONGEST_HEADER) {
            for delimiter in *b",\t;" {
                let names = names(row, delimiter);
                if names.iter().any(|name| name == column) {
                    return Some(Self { line, names, delimiter });
                }
            }
        }
        None
    }

    pub fn is_repeated_by(&self, row: &str) -> bool {
        row.len() <= LONGEST_HEADER && names(row, self.delimiter) == self.names
    }

    pub fn split(&self, row: &str) -> Vec<String> {
        fields::split(row, self.delimiter)
    }
}

fn names(row: &str, delimiter: u8) -> Vec<String> {
    fields::split(row, delimiter).iter().map(|name| name.to_lowercase().replace(' ', "_")).collect()
}

/// The lines that are no comments and hold more than separators, with their numbers.
pub fn table_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_content = |line: &str| !is_decoration(line) && !line.trim_start().starts_with('#');
    (1..).zip(text.lines()).filter(move |(_, line)| !line.trim().is_empty() && is_content(line))
}
