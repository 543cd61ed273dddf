//! Splits one line of a table, plain or CSV, into fields. `csv_core` knows the rules of quoting.

use std::borrow::Cow;
use std::cmp::Reverse;

use csv_core::{ReadFieldResult, Terminator};

use super::lines::{number, words};

/// What sets a file's fields apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    WhiteSpace,
    Mark(u8),
}

impl Separator {
    /// The one that splits most of these lines. A tab is never part of a field, but the others can
    /// be, as in `1;2;0,5`: of those it is the one that splits more lines, and then the earlier.
    pub fn of(lines: &[&str]) -> Self {
        let mut best = None;
        for mark in *b"\t,;|" {
            let mut split_lines = 0;
            let mut first_fields_length = 0;
            for line in lines {
                if let Some(at) = first_outside_quotes(without_padding(line), mark) {
                    split_lines += 1;
                    first_fields_length += at;
                }
            }
            if 2 * split_lines > lines.len() {
                best = best.max(Some((mark == b'\t', split_lines, Reverse(first_fields_length), mark)));
            }
        }
        // Among numbers, tabs and spaces may be mixed.
        let is_spaced = |line: &str| line.contains(' ') && words(line).take(2).all(|word| number(word).is_some());
        match best {
            Some((.., b'\t')) if 2 * lines.iter().filter(|line| is_spaced(line)).count() > lines.len() => {
                Self::WhiteSpace
            }
            Some((.., mark)) => Self::Mark(mark),
            None => Self::WhiteSpace,
        }
    }
}

fn first_outside_quotes(line: &str, mark: u8) -> Option<usize> {
    let mut is_quoted = false;
    for (at, byte) in line.bytes().enumerate() {
        is_quoted ^= byte == b'"';
        if byte == mark && !is_quoted {
            return Some(at);
        }
    }
    None
}

/// A line without the empty fields that a spreadsheet adds to make its rows equally long.
pub fn without_padding(line: &str) -> &str {
    line.trim_end_matches([' ', '\t', ',', ';', '|'])
}

#[derive(Clone)]
pub struct Field<'a> {
    /// Without its quotes, and the spaces around it.
    pub text: Cow<'a, str>,
    pub is_quoted: bool,
}

/// A field starts with a quote, and does not end with one.
pub struct UnclosedQuote;

pub struct Splitter {
    separator: Separator,
    csv: csv_core::Reader,
    /// Where `csv` writes a field.
    buffer: Vec<u8>,
}

impl Splitter {
    pub fn new(separator: Separator) -> Self {
        // Each line comes alone, so the terminator is free to be a second separator. Text has no zero byte.
        let (delimiter, terminator) = match separator {
            Separator::WhiteSpace => (b' ', b'\t'),
            Separator::Mark(mark) => (mark, 0),
        };
        let csv = csv_core::ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(terminator)).build();
        Self { separator, csv, buffer: Vec::new() }
    }

    /// Replaces `fields` with a line's, up to the last that is not empty.
    pub fn split<'a>(&mut self, line: &'a str, fields: &mut Vec<Field<'a>>) -> Result<(), UnclosedQuote> {
        fields.clear();
        let mut rest = without_padding(line);
        if self.separator == Separator::WhiteSpace && !rest.contains('"') {
            fields.extend(rest.split_ascii_whitespace().map(|word| Field { text: word.into(), is_quoted: false }));
            return Ok(());
        }
        if self.buffer.len() <= rest.len() {
            self.buffer.resize(rest.len() + 1, 0);
        }
        self.csv.reset();
        while !rest.is_empty() {
            rest = match self.separator {
                Separator::Mark(b'\t') => rest.trim_start_matches(' '),
                _ => rest.trim_ascii_start(),
            };
            let (result, read, written) = self.csv.read_field(rest.as_bytes(), &mut self.buffer);
            let has_separator = matches!(result, ReadFieldResult::Field { .. }) && read > 0;
            let raw = rest[..read - usize::from(has_separator)].trim_ascii_end();
            rest = &rest[read..];
            if raw.starts_with('"') {
                fields.push(Field { text: unquoted(raw, &self.buffer[..written])?, is_quoted: true });
            } else {
                fields.push(Field { text: Cow::Borrowed(raw), is_quoted: false });
            }
        }
        while fields.last().is_some_and(|field| field.text.is_empty()) {
            fields.pop();
        }
        Ok(())
    }
}

/// The text of a quoted field, given as it is written and as `csv_core` has read it.
fn unquoted<'a>(raw: &'a str, content: &[u8]) -> Result<Cow<'a, str>, UnclosedQuote> {
    let quotes = raw.matches('"').count();
    if quotes % 2 == 1 || !raw.ends_with('"') {
        Err(UnclosedQuote)
    } else if quotes == 2 {
        Ok(Cow::Borrowed(&raw[1..raw.len() - 1]))
    } else {
        Ok(Cow::Owned(String::from_utf8_lossy(content.trim_ascii_end()).into_owned()))
    }
}
