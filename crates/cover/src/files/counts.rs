//! Headers that say how many vertices and edges there are, and the checks of a file against one.

use super::lines::{Result, excerpt, is_digits, is_figure, last_line, number, records, refuse, words};
use super::listing::{Listing, Vertices};
use super::passed::Passed;
use crate::Format;

/// Nothing is set aside for a count, so a false one costs no memory.
const MOST_VERTICES: u64 = 500_000_000;

/// What a header claims.
#[derive(Clone, Copy)]
pub struct Counts {
    /// The header's line.
    pub line: usize,
    /// The first vertex's number.
    pub first: u64,
    pub vertices: u64,
    pub edges: u64,
}

/// One count of a header. One that is too large to hold is the largest there is.
pub fn read_count(line: usize, word: Option<&str>, what: &str) -> Result<u64> {
    let word = word.unwrap_or_default();
    match number(word) {
        Some(count) => Ok(count),
        None if is_digits(word) => Ok(u64::MAX),
        None => refuse(line, format!("the header needs the count of {what}, and has {}", excerpt(word))),
    }
}

impl Counts {
    /// Takes the counts of vertices and edges from a header's words.
    pub fn read<'a>(line: usize, words: &mut impl Iterator<Item = &'a str>) -> Result<Self> {
        let counts = Self::of_vertices(line, read_count(line, words.next(), "vertices")?)?;
        Ok(Self { edges: read_count(line, words.next(), "edges")?, ..counts })
    }

    /// For a header that does not count the edges.
    pub fn of_vertices(line: usize, vertices: u64) -> Result<Self> {
        if vertices > MOST_VERTICES {
            return refuse(line, format!("the header claims {vertices} vertices, and the limit is {MOST_VERTICES}"));
        }
        Ok(Self { line, first: 1, vertices, edges: 0 })
    }

    pub fn vertex(&self, line: usize, word: Option<&str>) -> Result<u64> {
        let Some(word) = word else { return refuse(line, "an edge needs two vertices; the file may be cut short") };
        if let Some(vertex) = number(word)
            && (self.first..self.first + self.vertices).contains(&vertex)
        {
            return Ok(vertex);
        }
        if !is_digits(word.trim_start_matches('-')) {
            return refuse(line, format!("{} is not a vertex's number", excerpt(word)));
        }
        let Self { line: header, first, vertices, .. } = self;
        refuse(
            line,
            format!(
                "vertex {word:.30} is out of range: line {header} says that there are {vertices}, numbered from {first}"
            ),
        )
    }

    /// Takes an edge's two ends from a line's words.
    pub fn edge<'a>(&self, line: usize, words: &mut impl Iterator<Item = &'a str>) -> Result<[u64; 2]> {
        Ok([self.vertex(line, words.next())?, self.vertex(line, words.next())?])
    }

    pub fn cut_short<T>(&self, text: &str, found: u64, wanted: u64, what: &str) -> Result<T> {
        let header = self.line;
        refuse(
            last_line(text),
            format!("the file is cut short: it ends after {found} {what}, and line {header} promises {wanted}"),
        )
    }

    /// Refuses too few edges, and notes too many. The header may count lines or distinct edges.
    pub fn check_edges(&self, text: &str, found: u64) -> Result<Option<String>> {
        if found < self.edges {
            return self.cut_short(text, found, self.edges, "edges");
        }
        if found == self.edges || found == 2 * self.edges {
            return Ok(None);
        }
        Ok(Some(format!("its header says {} edges, and it lists {found}", self.edges)))
    }

    pub fn listing(&self, format: Format, edges: Vec<[u64; 2]>) -> Listing<'static> {
        Listing::numbered(format, edges, Vertices::Counted { first: self.first, count: self.vertices })
    }
}

/// Whether a weight follows an edge's ends. Nothing else may, but a comment.
pub fn read_weight<'a>(line: usize, rest: impl Iterator<Item = &'a str>) -> Result<bool> {
    let mut has_weight = false;
    for word in rest.take_while(|word| !word.starts_with(['#', '%', '/'])) {
        if has_weight || !is_figure(word) {
            return refuse(line, format!("{} follows an edge, where only one weight may", excerpt(word)));
        }
        has_weight = true;
    }
    Ok(has_weight)
}

/// The lines from the first that starts with a number, which holds the counts. Those above it are titles.
pub fn after_titles<'a>(
    text: &'a str,
    passed: &mut Passed,
) -> Result<impl Iterator<Item = (usize, &'a str)> + Clone + use<'a>> {
    let starts_with_digit = |line: &str| words(line).next().is_some_and(|word| word.as_bytes()[0].is_ascii_digit());
    let mut lines = records(text).peekable();
    while let Some((line, title)) = lines.next_if(|(_, line)| !starts_with_digit(line)) {
        passed.add_title(line, title)?;
    }
    Ok(lines)
}
