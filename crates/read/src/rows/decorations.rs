//! The lines that only lay a file out.

use super::fields;

/// Whether a line is only an empty row, a bracket, a rule such as `+---+`, a Markdown fence or a spreadsheet's `sep=;`.
pub fn is_decoration(line: &str) -> bool {
    let line = line.trim();
    let is_mark = |c: char| c.is_ascii_punctuation() || c.is_whitespace() || matches!(c, '‐'..='…' | '─'..='╿');
    line.chars().all(is_mark) || is_fence(line) || fields::declares_separator(line)
}

/// Whether a line opens or closes a block of Markdown, with at most a language's name after the backticks.
fn is_fence(line: &str) -> bool {
    line.starts_with("```")
        && line
            .trim_start_matches('`')
            .trim_matches([' ', '\t', ',', ';', '"'])
            .chars()
            .all(|c| c.is_ascii_alphabetic())
}
