//! The blocks of a `.tws` or `.scr` file, and the lists that those and KPuzzle files have for each orbit.

use std::iter::Peekable;

use crate::faults::{DefinitionFault, Fault, ListFault, quoted};
use crate::input::ReadError;

/// What a file lists for one orbit.
pub struct Lists {
    pub line: usize,
    pub orbit: String,
    /// For each place, counted from 1.
    pub pieces: Vec<usize>,
    /// For each place, or for none. One that does not matter is none.
    pub twists: Vec<Option<usize>>,
}

impl Lists {
    pub fn error(&self, fault: ListFault) -> ReadError {
        ReadError::new(self.line, DefinitionFault::List { orbit: self.orbit.clone(), fault })
    }

    /// The twist at each place of an orbit of this size.
    pub fn checked_twists(&self, count: usize, orientations: u8) -> Result<Vec<Option<u8>>, ReadError> {
        if self.pieces.len() != count {
            return Err(self.error(ListFault::PieceCount { wanted: count, found: self.pieces.len() }));
        }
        if self.twists.is_empty() {
            return Ok(vec![Some(0); count]);
        }
        if self.twists.len() != count {
            return Err(self.error(ListFault::TwistCount { wanted: count, found: self.twists.len() }));
        }
        if let Some(twist) = self.twists.iter().flatten().find(|&&twist| twist >= orientations.into()) {
            return Err(self.error(ListFault::TwistRange { twist: *twist, highest: orientations - 1 }));
        }
        Ok(self.twists.iter().map(|twist| twist.map(|twist| twist as u8)).collect())
    }
}

/// Each orbit's lists, if the file has them, in the order of the orbits' names.
pub fn by_orbit<'a>(all: &'a [Lists], names: &[&str]) -> Result<Vec<Option<&'a Lists>>, ReadError> {
    let mut found = vec![None; names.len()];
    for lists in all {
        let Some(orbit) = names.iter().position(|name| name.eq_ignore_ascii_case(&lists.orbit)) else {
            return Err(lists.error(ListFault::UnknownOrbit(names.iter().map(|&name| name.to_owned()).collect())));
        };
        if found[orbit].replace(lists).is_some() {
            return Err(lists.error(ListFault::Twice));
        }
    }
    Ok(found)
}

/// A line that holds more than a comment.
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
    pub words: Vec<&'a str>,
}

impl Line<'_> {
    pub fn starts_with(&self, keyword: &str) -> bool {
        self.words[0].eq_ignore_ascii_case(keyword)
    }

    pub fn error(&self, fault: impl Into<Fault>) -> ReadError {
        ReadError::new(self.number, fault)
    }

    pub fn number_in(&self, word: &str) -> Result<usize, ReadError> {
        word.parse::<u16>().map(usize::from).map_err(|_| self.error(DefinitionFault::NotNumber(quoted(word))))
    }

    fn is_list(&self) -> bool {
        self.words[0] == "?" || self.words[0].trim_start_matches('-').chars().all(|c| c.is_ascii_digit())
    }
}

pub fn lines(text: &str) -> Peekable<impl Iterator<Item = Line<'_>>> {
    let line = |(number, line)| {
        let content = str::split(line, '#').next().unwrap_or_default();
        let words = content.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
        Line { number, text: content, words: words.collect() }
    };
    (1..).zip(text.lines()).map(line).filter(|line| !line.words.is_empty()).peekable()
}

/// The lines after a `head`, up to its `End`.
pub fn body<'a>(head: &Line<'_>, lines: &mut impl Iterator<Item = Line<'a>>) -> Result<Vec<Line<'a>>, ReadError> {
    let mut body = Vec::new();
    for line in lines {
        if line.starts_with("End") && line.words.len() == 1 {
            return Ok(body);
        }
        body.push(line);
    }
    Err(head.error(DefinitionFault::NoEnd(head.words[0].to_owned())))
}

/// Reads each orbit's name, a line of pieces that count from `first`, and any line of twists.
pub fn lists(body: Vec<Line<'_>>, first: usize) -> Result<Vec<Lists>, ReadError> {
    let mut all = Vec::new();
    let mut lines = body.into_iter().peekable();
    while let Some(name) = lines.next() {
        if name.is_list() || name.words.len() > 1 {
            return Err(name.error(DefinitionFault::NotOrbit(quoted(&name.words.join(" ")))));
        }
        let Some(pieces) = lines.next_if(Line::is_list) else {
            return Err(name.error(DefinitionFault::NoPieces(quoted(name.words[0]))));
        };
        let mut lists =
            Lists { line: name.number, orbit: name.words[0].to_owned(), pieces: Vec::new(), twists: Vec::new() };
        for word in &pieces.words {
            let number = (pieces.number_in(word)? + 1).checked_sub(first).filter(|&number| number > 0);
            lists.pieces.push(number.ok_or_else(|| pieces.error(DefinitionFault::PieceZero))?);
        }
        if let Some(twists) = lines.next_if(Line::is_list) {
            for &word in &twists.words {
                lists.twists.push(if word == "?" { None } else { Some(twists.number_in(word)?) });
            }
        }
        all.push(lists);
    }
    Ok(all)
}
