//! A spec's text, and errors that point at a place in it.

use std::fmt::Display;
use std::ops::Range;

use toml::Spanned;
use toml::de::DeTable;

use crate::error::{Error, Result};

/// An error quotes no line with more bytes.
const LONGEST_QUOTED_LINE: usize = 200;

/// A spec's text, and what to call it in errors.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// Its path, or another name for it.
    pub origin: &'a str,
    /// Its TOML.
    pub text: &'a str,
}

impl<'a> Source<'a> {
    /// Reads the TOML, and keeps the place of every key and value.
    pub fn parse(self) -> Result<Spanned<DeTable<'a>>> {
        DeTable::parse(self.text).map_err(|error| self.error(error.span().unwrap_or_default(), error.message()))
    }

    fn line_and_column(self, offset: usize) -> (usize, usize) {
        let before = self.text.get(..offset).unwrap_or(self.text);
        let line = before.matches('\n').count() + 1;
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        (line, column)
    }

    /// `file:line:column`.
    pub(super) fn place(self, offset: usize) -> String {
        let (line, column) = self.line_and_column(offset);
        format!("{}:{line}:{column}", self.origin)
    }

    /// An error about some bytes of the text.
    pub(super) fn error(self, span: Range<usize>, cause: impl Display) -> Error {
        let mut message = format!("{}: {cause}", self.place(span.start));
        if let Some(quotation) = self.quote(&span) {
            message += &quotation;
        }
        Error::in_spec(self.line_and_column(span.start), message)
    }

    /// The line on which a span starts, with carets under the span, unless it is empty or too long.
    fn quote(self, span: &Range<usize>) -> Option<String> {
        let (before, after) = self.text.split_at_checked(span.start).unwrap_or((self.text, ""));
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        if !(1..=LONGEST_QUOTED_LINE).contains(&(before.len() + after.len())) {
            return None;
        }
        let line = format!("{before}{after}").replace(char::is_control, " ");
        let indent = " ".repeat(before.chars().count());
        let marked = after.get(..span.len()).unwrap_or(after);
        let carets = "^".repeat(marked.chars().count().max(1));
        Some(format!("\n    {line}\n    {indent}{carets}"))
    }
}
