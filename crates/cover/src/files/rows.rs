//! The rows of a table, plain or CSV: its lines without comments, split into fields.

use std::borrow::Cow;

use super::fields::{Field, Separator, Splitter, without_padding};
use super::lines::{
    Result, excerpt, is_blank, is_comment, is_digits, is_figure, records, refuse, without_comment, words,
};
use super::listing::Name;

/// How many rows are looked at to tell a table's layout.
pub const SAMPLE_ROWS: usize = 100;

/// What a spreadsheet puts in a cell that it could not compute.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

#[derive(Clone, Default)]
pub struct Row<'a> {
    /// The line where it starts.
    pub line: usize,
    pub fields: Vec<Field<'a>>,
    /// The dictionary that NetworkX writes after an edge, or nothing.
    pub attributes: &'a str,
}

impl<'a> Row<'a> {
    pub fn width(&self) -> usize {
        self.fields.len()
    }

    /// A field's text, which is empty past the row's end.
    pub fn text(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| &field.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|field| field.text.as_ref())
    }

    /// A field as a vertex's name.
    pub fn name(&self, column: usize) -> Result<Name<'a>> {
        match self.text(column) {
            "" => refuse(self.line, format!("field {} is empty, and should name a vertex", column + 1)),
            text if text.contains('\n') => refuse(self.line, "a quote is not closed on the line of a vertex's name"),
            text if text.contains('\x1b') => refuse(self.line, "a name holds a terminal's colour codes"),
            _ => Ok(self.fields[column].text.clone()),
        }
    }

    /// The same, unless it looks like a piece of some other notation, or like a missing value.
    pub fn plausible_name(&self, column: usize, remedy: &str) -> Result<Name<'a>> {
        let name = self.name(column)?;
        if !self.fields[column].is_quoted && is_odd(&name) {
            return refuse(self.line, format!("{} hardly names a vertex; if it does, {remedy}", excerpt(&name)));
        }
        Ok(name)
    }
}

fn is_odd(name: &str) -> bool {
    let is_missing = ["nan", "n/a", "null"].iter().any(|missing| missing.eq_ignore_ascii_case(name));
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return is_missing;
    }
    let is_list_of_numbers = words(name).nth(1).is_some() && words(name).all(is_digits);
    !name.contains(char::is_alphanumeric)
        || name.matches(['(', '[', '{']).count() != name.matches([')', ']', '}']).count()
        || name.matches('"').count() % 2 == 1
        || name.starts_with('*')
        || name.starts_with('[') && name.ends_with(']')
        || name.ends_with(':')
        || name.contains(" # ")
        || name.contains('\t')
        || is_missing
        || SPREADSHEET_ERRORS.contains(&name)
        || is_list_of_numbers
}

pub struct Rows<'a> {
    rest: &'a str,
    /// How many lines have been read.
    line: usize,
    separator: Separator,
    splitter: Splitter,
    /// The first comment so far that could be a row whose first name starts with `#`.
    pub doubtful_comment: Option<usize>,
}

impl<'a> Rows<'a> {
    /// With the separator that the text declares or shows.
    pub fn new(text: &'a str) -> Self {
        let mut sample = Vec::new();
        for (_, line) in records(text).take(SAMPLE_ROWS) {
            // A lone word is split by nothing.
            if words(line).nth(1).is_some() {
                sample.push(split_attributes(line).0);
            }
        }
        Self::with_separator(text, Separator::of(&sample))
    }

    /// With this separator, unless a spreadsheet has declared one in a first line such as `sep=;`.
    pub fn with_separator(text: &'a str, mut separator: Separator) -> Self {
        let mut rest = text;
        let mut line = 0;
        let (first, others) = text.split_once('\n').unwrap_or((text, ""));
        if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark, padding @ ..] = first.trim_matches('"').as_bytes()
            && mark.is_ascii()
            && !mark.is_ascii_alphanumeric()
            && !padding.iter().any(u8::is_ascii_alphanumeric)
        {
            separator = if *mark == b' ' { Separator::WhiteSpace } else { Separator::Mark(*mark) };
            rest = others;
            line = 1;
        }
        Self { rest, line, separator, splitter: Splitter::new(separator), doubtful_comment: None }
    }

    /// Reads the next row into `row`, unless the text has ended.
    pub fn read(&mut self, row: &mut Row<'a>) -> Result<bool> {
        while !self.rest.is_empty() {
            let start = self.rest;
            let content = self.take_line();
            if is_blank(content) || self.is_rule(content) {
                continue;
            }
            if is_comment(content) {
                self.check_comment(content)?;
                continue;
            }
            row.line = self.line;
            let (content, attributes) = split_attributes(self.without_frame(content));
            row.attributes = attributes;
            if self.splitter.split(content, &mut row.fields).is_err() {
                let content = self.take_quoted_lines(start);
                if self.splitter.split(content, &mut row.fields).is_err() {
                    return refuse(row.line, "a quote is not closed at its field's end; the file may be cut short");
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Reads the next line if it is two plain numbers and nothing else. Most lines of a large file are,
    /// and this is several times as fast as `read`.
    pub fn read_plain_pair(&mut self) -> Option<[u64; 2]> {
        let (first, rest) = leading_number(self.rest.as_bytes())?;
        let (&gap, rest) = rest.split_first()?;
        let is_separator = match self.separator {
            Separator::WhiteSpace => gap == b' ' || gap == b'\t',
            Separator::Mark(mark) => gap == mark,
        };
        let (second, rest) = leading_number(rest)?;
        if !is_separator || rest.first() != Some(&b'\n') {
            return None;
        }
        self.rest = &self.rest[self.rest.len() - rest.len() + 1..];
        self.line += 1;
        Some([first, second])
    }

    /// The first rows.
    pub fn sample(mut self) -> Result<Vec<Row<'a>>> {
        let mut sample = Vec::new();
        let mut row = Row::default();
        while sample.len() < SAMPLE_ROWS && self.read(&mut row)? {
            sample.push(row.clone());
        }
        Ok(sample)
    }

    fn take_line(&mut self) -> &'a str {
        let end = self.rest.bytes().position(|byte| byte == b'\n').unwrap_or(self.rest.len());
        let content = &self.rest[..end];
        self.rest = self.rest.get(end + 1..).unwrap_or_default();
        self.line += 1;
        content
    }

    /// The row at `start`, whose first line has been taken, up to the line that closes its quotes.
    fn take_quoted_lines(&mut self, start: &'a str) -> &'a str {
        let mut quotes = start[..start.len() - self.rest.len()].matches('"').count();
        while quotes % 2 == 1 && !self.rest.is_empty() {
            quotes += self.take_line().matches('"').count();
        }
        start[..start.len() - self.rest.len()].trim_end_matches('\n')
    }

    /// Whether this is the line below a Markdown table's header.
    fn is_rule(&self, content: &str) -> bool {
        self.separator == Separator::Mark(b'|')
            && content.contains("--")
            && content.trim_matches(['|', '-', ':', ' ']).is_empty()
    }

    fn check_comment(&mut self, comment: &str) -> Result<()> {
        if let Some(error) = words(comment).next().filter(|word| SPREADSHEET_ERRORS.contains(word)) {
            return refuse(self.line, format!("{error} is a spreadsheet's error, and names no vertex"));
        }
        let is_tag = comment.strip_prefix('#').is_some_and(|tag| tag.starts_with(char::is_alphabetic));
        if is_tag && self.doubtful_comment.is_none() && words(comment).nth(1).is_some() {
            self.doubtful_comment = Some(self.line);
        }
        Ok(())
    }

    /// A line without what surrounds its fields: a comment, a Markdown table's bars, or a spreadsheet's quotes.
    fn without_frame(&self, mut content: &'a str) -> &'a str {
        let before_comment = without_comment(content);
        if before_comment.len() < content.len() && !before_comment.contains('"') {
            // Where names may hold spaces, or `#b` may be one, only numbers show that the rest is a comment.
            let is_set_apart = content[before_comment.len()..].trim_start_matches(['#', '%', '/']).starts_with(' ');
            let is_after_numbers = words(before_comment).nth(1).is_some() && words(before_comment).all(is_figure);
            if is_after_numbers || is_set_apart && self.separator == Separator::WhiteSpace {
                content = before_comment;
            }
        }
        match self.separator {
            Separator::Mark(b'|') if content.trim_end().ends_with('|') => content.strip_prefix('|').unwrap_or(content),
            // A spreadsheet quotes a whole line that it has kept in one cell.
            Separator::WhiteSpace if content.starts_with('"') && content.matches('"').count() == 2 => {
                match without_padding(content)[1..].strip_suffix('"') {
                    Some(cell) => cell,
                    None => content,
                }
            }
            _ => content,
        }
    }
}

/// The number at the start, and what follows it. It has no leading zero, and at most 18 digits are taken.
fn leading_number(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let mut value = 0;
    let mut digits = 0;
    while let Some(digit @ b'0'..=b'9') = bytes.get(digits)
        && digits < 18
    {
        value = 10 * value + u64::from(digit - b'0');
        digits += 1;
    }
    if digits == 0 || digits > 1 && bytes[0] == b'0' {
        return None;
    }
    Some((value, &bytes[digits..]))
}

/// A line up to the dictionary at its end, and that dictionary, which may be missing.
fn split_attributes(line: &str) -> (&str, &str) {
    if line.trim_ascii_end().ends_with('}')
        && let Some(start) = line.find('{')
    {
        let (fields, attributes) = line.split_at(start);
        let is_dictionary = attributes.trim_ascii_end() == "{}" || attributes.contains([':', '=']);
        if is_dictionary && fields.ends_with([' ', '\t', ',', ';', '|']) && fields.matches('"').count() % 2 == 0 {
            return (fields, attributes);
        }
    }
    (line, "")
}

/// Takes the arrows out of a row such as `a -> b`.
pub fn drop_arrows(row: &mut Row<'_>) {
    if row.width() > 2 {
        row.fields.retain(|field| field.is_quoted || !matches!(field.text, Cow::Borrowed("->" | "--" | "<->")));
    }
}
