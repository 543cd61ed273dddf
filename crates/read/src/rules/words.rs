//! The words of PSVN, each with its line. Any white space sets them apart, and one that starts with `#` or `;` starts a
//! comment.

use std::iter::Peekable;
use std::ops::RangeInclusive;

use crate::faults::{Fault, RulesFault, quoted};
use crate::input::ReadError;

/// A cursor over a text's words.
pub struct Words<'a> {
    rest: Peekable<Box<dyn Iterator<Item = (usize, &'a str)> + 'a>>,
    /// That of the word that was taken last.
    pub line: usize,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Self {
        let of_line = |(number, line): (usize, &'a str)| {
            line.split_whitespace().take_while(|word| !word.starts_with(['#', ';'])).map(move |word| (number, word))
        };
        let all: Box<dyn Iterator<Item = _>> = Box::new((1..).zip(text.lines()).flat_map(of_line));
        Self { rest: all.peekable(), line: 1 }
    }

    pub fn peek(&mut self) -> Option<&'a str> {
        self.rest.peek().map(|&(_, word)| word)
    }

    /// The line of the next word, or of the last one at the end.
    pub fn next_line(&mut self) -> usize {
        self.rest.peek().map_or(self.line, |&(line, _)| line)
    }

    /// An error at the word that was taken last.
    pub fn error(&self, fault: impl Into<Fault>) -> ReadError {
        ReadError::new(self.line, fault)
    }

    /// The next word. `wanted` says what it is meant to be.
    pub fn take(&mut self, wanted: &'static str) -> Result<&'a str, ReadError> {
        let (line, word) = self.rest.next().ok_or_else(|| self.error(RulesFault::Ends(wanted)))?;
        self.line = line;
        Ok(word)
    }

    /// Takes the next word if it is this one, in any letter case.
    pub fn take_if(&mut self, keyword: &'static str) -> bool {
        self.peek().is_some_and(|word| word.eq_ignore_ascii_case(keyword)) && self.take(keyword).is_ok()
    }

    /// Takes a word that must come next.
    pub fn expect(&mut self, keyword: &'static str) -> Result<(), ReadError> {
        let word = self.take(keyword)?;
        if !word.eq_ignore_ascii_case(keyword) {
            return Err(self.error(RulesFault::Unexpected { found: quoted(word), wanted: keyword }));
        }
        Ok(())
    }

    /// Takes a whole number.
    pub fn number(&mut self, what: &'static str, range: RangeInclusive<usize>) -> Result<usize, ReadError> {
        let word = self.take(what)?;
        self.within(word, what, range)
    }

    /// Reads a word, or a part of one, that has been taken.
    pub fn within(&self, word: &str, what: &'static str, range: RangeInclusive<usize>) -> Result<usize, ReadError> {
        let least = *range.start() as u64;
        let most = *range.end() as u64;
        let number = word.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| self.error(RulesFault::OutOfRange { what, least, most, found: quoted(word) }))
    }
}
