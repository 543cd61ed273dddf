//! The lines, words and numbers of a graph's file, and how a place in it is refused.

use pdbforge_read::{ReadError, error_in_words};

pub type Result<T> = std::result::Result<T, ReadError>;

/// How deep GML's lists and XML's elements may be nested.
pub const MOST_DEPTH: usize = 100;

pub fn refuse<T>(line: usize, cause: impl Into<String>) -> Result<T> {
    Err(error_in_words(line, cause))
}

/// The start of a piece of the file, in quotes, for a message.
pub fn excerpt(text: &str) -> String {
    format!("{:?}", format!("{text:.40}"))
}

/// The words of a line of numbers, whatever sets them apart.
pub fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let is_gap = |byte: u8| matches!(byte, b' ' | b'\t' | b',' | b';' | b'|' | b'"' | b'\x0c');
    let mut rest = line;
    std::iter::from_fn(move || {
        let start = rest.bytes().position(|byte| !is_gap(byte))?;
        rest = &rest[start..];
        let length = rest.bytes().position(is_gap).unwrap_or(rest.len());
        let (word, after) = rest.split_at(length);
        rest = after;
        Some(word)
    })
}

pub fn is_blank(line: &str) -> bool {
    words(line).next().is_none()
}

/// Whether a line's first word is this one, in either case.
pub fn starts_with_word(line: &str, key: &str) -> bool {
    words(line).next().is_some_and(|word| word.eq_ignore_ascii_case(key))
}

pub fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// A whole number, which a spreadsheet may have given a fraction of zero.
pub fn number(word: &str) -> Option<u64> {
    if let Ok(number) = word.parse() {
        return Some(number);
    }
    let (whole, fraction) = word.split_once('.')?;
    if fraction.bytes().all(|digit| digit == b'0') { whole.parse().ok() } else { None }
}

/// The number that a vertex's name stands for. `007` and `+7` are names of their own.
pub fn name_as_number(name: &str) -> Option<u64> {
    let is_plain = name.len() == 1 || !name.starts_with(['0', '+']) || name.starts_with("0.");
    if is_plain { number(name) } else { None }
}

/// Any finite number, with a decimal point or a decimal comma.
pub fn figure(word: &str) -> Option<f64> {
    let value: f64 = if word.contains(',') { word.replace(',', ".").parse().ok()? } else { word.parse().ok()? };
    value.is_finite().then_some(value)
}

pub fn is_figure(word: &str) -> bool {
    figure(word).is_some()
}

/// Whether a line is a comment. A spreadsheet may have quoted one, but `"#a",b` is a row.
pub fn is_comment(line: &str) -> bool {
    let has_mark = |text: &str| text.starts_with(['#', '%']) || text.starts_with("//");
    let line = line.trim_ascii_start();
    let Some(quoted) = line.strip_prefix('"') else { return has_mark(line) };
    if !has_mark(quoted) {
        return false;
    }
    let (first_field, others) = quoted.split_once('"').unwrap_or((quoted, ""));
    let after_mark = first_field.trim_start_matches(['#', '%', '/']);
    is_blank(others) || after_mark.is_empty() || after_mark.starts_with(' ') || first_field.starts_with("%%")
}

/// A line without a comment at its end.
pub fn without_comment(line: &str) -> &str {
    let bytes = line.as_bytes();
    for at in 1..bytes.len() {
        if matches!(bytes[at], b'#' | b'%' | b'/') && bytes[at - 1].is_ascii_whitespace() && is_comment(&line[at..]) {
            return &line[..at];
        }
    }
    line
}

/// The lines that are neither empty nor comments, and their numbers.
pub fn records(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line) && !is_comment(line))
}

/// The number of the first such line.
pub fn first_line(text: &str) -> usize {
    records(text).next().map_or(1, |(line, _)| line)
}

/// The comments above the first such line, and their numbers.
pub fn leading_comments(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line)).take_while(|(_, line)| is_comment(line))
}

pub fn last_line(text: &str) -> usize {
    text.lines().count().max(1)
}
