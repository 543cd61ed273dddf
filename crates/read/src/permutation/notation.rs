//! Parses cubers' notation into a tree. It knows no puzzle: which moves a word holds is found later.
//!
//! ```text
//! sequence = { word | group [ power ] | "." }
//! group    = "(" sequence ")" | "{" sequence "}" | "[" inside "]"
//! inside   = sequence | sequence "," sequence | sequence ":" inside
//! power    = a count, a prime or both, as in 2, ', 2', ^-2 or *2
//! ```
//!
//! The tree keeps the order of all words. So a new kind of word, such as a wide turn or a rotation, needs no change
//! here, even one that changes the meaning of the words after it.

use crate::faults::{Fault, MoveFault, quoted};

/// Brackets may be nested so deep, which bounds the recursion of all that walks a tree.
pub const MAX_DEPTH: usize = 64;
/// A scramble may have so many moves when its repeats, commutators and conjugates are written out.
pub const MAX_LENGTH: u64 = 1_000_000;

#[derive(Debug)]
pub enum Tree<'a> {
    /// One move with any power, or several that have run together.
    Word(&'a str),
    Sequence(Vec<Tree<'a>>),
    /// A negative power repeats the inverse.
    Power(Box<Tree<'a>>, i64),
    /// `[A, B]` is `A B A' B'`.
    Commutator(Box<Tree<'a>>, Box<Tree<'a>>),
    /// `[A: B]` is `A B A'`.
    Conjugate(Box<Tree<'a>>, Box<Tree<'a>>),
}

pub fn too_long() -> Fault {
    MoveFault::TooLong { most: MAX_LENGTH }.into()
}

/// A text with plain primes, minus signs and powers in place of typographic ones.
pub fn plain_signs(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut is_raised = false;
    for c in text.chars() {
        let raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().position(|sign| sign == c);
        if raised.is_some() && !is_raised {
            plain.push('^');
        }
        is_raised = raised.is_some();
        plain.push(match (raised, c) {
            (Some(at), _) => char::from(b"0123456789-"[at]),
            (_, '’' | '‘' | '′' | '`' | '´' | 'ʼ' | 'ʹ' | '＇') => '\'',
            (_, '−' | '–') => '-',
            (_, '“' | '”') => '"',
            _ => c,
        });
    }
    plain
}

/// The count that a text starts with, and the rest. One that is too large to hold is too large for any scramble.
pub fn leading_count(text: &str) -> Option<(i64, &str)> {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    if digits.is_empty() {
        return None;
    }
    Some((digits.parse().unwrap_or(i64::MAX), rest))
}

/// The power such as `^3` or `^-1` that a text starts with, and the rest.
pub fn leading_exponent(text: &str) -> Option<(i64, &str)> {
    let signed = text.strip_prefix('^')?;
    let (count, rest) = leading_count(signed.strip_prefix(['-', '+']).unwrap_or(signed))?;
    Some((if signed.starts_with('-') { -count } else { count }, rest))
}

/// The tree of a text that has [`plain_signs`]. If some moves are named by numbers, a count needs its `^`.
pub fn parse(text: &str, numbers_are_moves: bool) -> Result<Tree<'_>, Fault> {
    let mut parser = Parser { rest: text, words: 0, numbers_are_moves };
    let tree = parser.sequence(0, true)?;
    match parser.rest.chars().next() {
        None => Ok(tree),
        Some(':') => Err(MoveFault::BareColon.into()),
        Some(close) => Err(MoveFault::NeverOpened(close).into()),
    }
}

struct Parser<'a> {
    rest: &'a str,
    words: u64,
    numbers_are_moves: bool,
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || "_'+-^".contains(c)
}

impl<'a> Parser<'a> {
    /// Passes one of these characters, if the rest starts with it.
    fn take(&mut self, marks: &[char]) -> bool {
        let Some(rest) = self.rest.strip_prefix(marks) else {
            return false;
        };
        self.rest = rest;
        true
    }

    /// Words and groups, up to a closing bracket, a colon or the end. In square brackets a comma ends it too.
    fn sequence(&mut self, depth: usize, commas_separate: bool) -> Result<Tree<'a>, Fault> {
        let is_gap = |c: char| c.is_whitespace() || ";|\"".contains(c) || (c == ',' && commas_separate);
        let mut parts = Vec::new();
        loop {
            self.rest = self.rest.trim_start_matches(is_gap);
            match self.rest.chars().next() {
                None | Some(')' | ']' | '}' | ',' | ':') => break,
                Some(open @ ('(' | '[' | '{')) => parts.push(self.group(open, depth + 1)?),
                Some('.') if !self.rest[1..].starts_with(is_word_character) => parts.push(self.pause()),
                Some(c) if is_word_character(c) => parts.push(self.word()?),
                Some(c) => return Err(MoveFault::Meaningless { sign: c, rest: quoted(self.rest) }.into()),
            }
        }
        if parts.is_empty() {
            return Err(match self.rest {
                "" => MoveFault::MissingAtEnd.into(),
                rest => MoveFault::MissingBefore(quoted(rest)).into(),
            });
        }
        Ok(Tree::Sequence(parts))
    }

    /// A full stop, which SiGN has for a pause between moves.
    fn pause(&mut self) -> Tree<'a> {
        self.rest = self.rest.trim_start_matches('.');
        Tree::Sequence(Vec::new())
    }

    fn word(&mut self) -> Result<Tree<'a>, Fault> {
        self.words += 1;
        if self.words > MAX_LENGTH {
            return Err(too_long());
        }
        let (word, rest) = self.rest.split_at(self.rest.find(|c| !is_word_character(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        Ok(Tree::Word(word))
    }

    fn group(&mut self, open: char, depth: usize) -> Result<Tree<'a>, Fault> {
        check_depth(depth)?;
        self.take(&[open]);
        let (inside, close) = match open {
            '(' => (self.sequence(depth, true)?, ')'),
            '{' => (self.sequence(depth, true)?, '}'),
            _ => (self.inside_square_brackets(depth)?, ']'),
        };
        if !self.take(&[close]) {
            return Err(match self.rest.chars().next() {
                None => MoveFault::NeverClosed(open).into(),
                Some(',') => MoveFault::LongCommutator.into(),
                Some(found) => MoveFault::Mismatched { open, close, found }.into(),
            });
        }
        Ok(match self.power()? {
            1 => inside,
            power => Tree::Power(Box::new(inside), power),
        })
    }

    fn inside_square_brackets(&mut self, depth: usize) -> Result<Tree<'a>, Fault> {
        check_depth(depth)?;
        let first = self.sequence(depth, false)?;
        if self.take(&[',']) {
            Ok(Tree::Commutator(Box::new(first), Box::new(self.sequence(depth, false)?)))
        } else if self.take(&[':']) {
            Ok(Tree::Conjugate(Box::new(first), Box::new(self.inside_square_brackets(depth + 1)?)))
        } else {
            Ok(first)
        }
    }

    /// The power after a group, which is 1 if none is written.
    fn power(&mut self) -> Result<i64, Fault> {
        let is_primed = self.take(&['\'']);
        let mut power = 1;
        if let Some((count, rest)) = self.count()? {
            power = count;
            self.rest = rest;
        }
        let ends_in_minus = self.rest.strip_prefix('-').is_some_and(|rest| !rest.starts_with(is_word_character));
        if is_primed || self.take(&['\'']) || (ends_in_minus && self.take(&['-'])) {
            power = -power;
        }
        Ok(power)
    }

    /// The count that the rest starts with, and what follows it.
    fn count(&self) -> Result<Option<(i64, &'a str)>, Fault> {
        if let Some(times) = self.rest.trim_start().strip_prefix(['*', '×']) {
            return Ok(leading_count(times.trim_start()));
        }
        let Some((count, rest)) = leading_count(self.rest) else {
            return Ok(leading_exponent(self.rest));
        };
        if self.numbers_are_moves {
            return Err(MoveFault::UnclearCount(quoted(self.rest)).into());
        }
        Ok(Some((count, rest)))
    }
}

fn check_depth(depth: usize) -> Result<(), Fault> {
    if depth > MAX_DEPTH {
        return Err(MoveFault::TooDeep { most: MAX_DEPTH }.into());
    }
    Ok(())
}
