//! The lines that hold no vertex and no edge. Each ends in a note that says what it was taken for.

use super::lines::{Result, excerpt, is_figure, refuse, words};
use pdbforge_read::ReadError;

/// A note names so many lines, and counts the others.
const MOST_NAMED_LINES: usize = 5;

/// What a line is taken as if it describes a graph, a vertex or an edge.
pub const ATTRIBUTE: &str = "holding an attribute, which is passed over";

/// The lines that a reader has passed over.
#[derive(Default)]
pub struct Passed {
    kinds: Vec<Kind>,
}

/// The lines that were taken for one thing.
struct Kind {
    /// Such as "a title".
    what: &'static str,
    first_lines: Vec<usize>,
    last_line: usize,
    count: usize,
}

impl Passed {
    /// Records that a line, or a part of it, is taken as `what`. Lines come in ascending order.
    pub fn add(&mut self, line: usize, what: &'static str) {
        let Some(kind) = self.kinds.iter_mut().find(|kind| kind.what == what) else {
            self.kinds.push(Kind { what, first_lines: vec![line], last_line: line, count: 1 });
            return;
        };
        if line == kind.last_line {
            return;
        }
        kind.last_line = line;
        kind.count += 1;
        if kind.first_lines.len() < MOST_NAMED_LINES {
            kind.first_lines.push(line);
        }
    }

    /// Records a line of text above a file's header. A line of numbers with a slip in it is no title.
    pub fn add_title(&mut self, line: usize, content: &str) -> Result<()> {
        if is_nearly_numbers(words(content)) {
            let cause = format!(
                "{} is nearly a line of numbers; correct it or, if it is a title, put `#` before it",
                excerpt(content.trim())
            );
            return refuse(line, cause);
        }
        self.add(line, "a title");
        Ok(())
    }

    /// An error whose cause may lie in a line that was passed over, with the notes on those lines.
    pub fn explain(&self, mut error: ReadError) -> ReadError {
        for note in self.notes() {
            error.cause += &format!("; {note}");
        }
        error
    }

    pub fn notes(&self) -> Vec<String> {
        self.kinds.iter().map(Kind::note).collect()
    }
}

impl Kind {
    fn note(&self) -> String {
        let mut lines: Vec<String> = self.first_lines.iter().map(usize::to_string).collect();
        if self.count > lines.len() {
            lines.push(format!("{} more", self.count - lines.len()));
        }
        let last = lines.pop().expect("a kind has a line");
        if lines.is_empty() {
            return format!("line {last} is taken as {}", self.what);
        }
        format!("lines {} and {last} are each taken as {}", lines.join(", "), self.what)
    }
}

/// Whether most words are figures, or all but one of the characters of at least two numbers are digits.
pub fn is_nearly_numbers<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    let mut count = 0;
    let mut figures = 0;
    let mut digits = 0;
    let mut others = 0;
    for word in words {
        let own_digits = word.bytes().filter(u8::is_ascii_digit).count();
        count += 1;
        figures += usize::from(is_figure(word));
        digits += own_digits;
        others += word.chars().count() - own_digits;
    }
    2 * figures > count || others == 1 && digits > 0 && (digits > 1 || count > 1)
}
