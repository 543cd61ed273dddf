//! Cuts GAP's text into names, numbers and signs.

use crate::faults::{GeneratorFault, quoted};
use crate::input::ReadError;

/// The rest of a text, which starts at a token or is empty.
#[derive(Clone)]
pub struct Tokens<'a> {
    rest: &'a str,
    line: usize,
    /// The line of the token before.
    last_line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Self { rest: text, line: 1, last_line: 1 };
        tokens.advance(0);
        tokens
    }

    /// The line of the next token, or at the end that of the last one.
    pub fn line(&self) -> usize {
        if self.rest.is_empty() { self.last_line } else { self.line }
    }

    pub fn peek(&self) -> Option<&'a str> {
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
        let first = self.rest.chars().next()?;
        let length = if is_in_word(first) {
            self.rest.find(|c| !is_in_word(c)).unwrap_or(self.rest.len())
        } else if self.rest.starts_with(":=") {
            ":=".len()
        } else {
            first.len_utf8()
        };
        Some(&self.rest[..length])
    }

    pub fn peek_two(&self) -> [Option<&'a str>; 2] {
        let first = self.peek();
        let mut after = self.clone();
        after.advance(first.map_or(0, str::len));
        [first, after.peek()]
    }

    pub fn is_at_assignment(&self) -> bool {
        self.peek_two()[1] == Some(":=")
    }

    /// `wanted` says what belongs here, for an error.
    pub fn take(&mut self, wanted: &'static str) -> Result<&'a str, ReadError> {
        let token = self.peek().ok_or_else(|| self.unexpected(wanted))?;
        self.advance(token.len());
        Ok(token)
    }

    pub fn take_if(&mut self, token: &str) -> bool {
        let is_next = self.peek() == Some(token);
        if is_next {
            self.advance(token.len());
        }
        is_next
    }

    pub fn expect(&mut self, token: &str, wanted: &'static str) -> Result<(), ReadError> {
        if self.take_if(token) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    pub fn number(&mut self) -> Result<usize, ReadError> {
        const WANTED: &str = "a point's number";
        let number = self.peek().and_then(|token| token.parse().ok()).ok_or_else(|| self.unexpected(WANTED))?;
        self.take(WANTED)?;
        Ok(number)
    }

    pub fn unexpected(&self, wanted: &'static str) -> ReadError {
        let fault = match self.peek() {
            Some(found) => GeneratorFault::Unexpected { wanted, found: quoted(found) },
            None => GeneratorFault::EarlyEnd(wanted),
        };
        ReadError::new(self.line(), fault)
    }

    /// Passes so many bytes, and then any spaces and comments.
    fn advance(&mut self, length: usize) {
        self.last_line = self.line;
        self.rest = &self.rest[length..];
        loop {
            let content = self.rest.trim_start();
            self.line += self.rest[..self.rest.len() - content.len()].matches('\n').count();
            self.rest = content;
            if !content.starts_with('#') {
                return;
            }
            self.rest = &content[content.find('\n').unwrap_or(content.len())..];
        }
    }
}
