//! Splits the lines of a table, plain or CSV, into fields.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::{number, words};

/// What sets a file's fields apart: one character, or else any white space.
#[derive(Clone, Copy)]
pub struct Separator(Option<u8>);

impl Separator {
    /// The one that splits most of these lines. A tab is never part of a field, but the others can
    /// be, as in `1;2;0,5`: of those it is the one that splits more lines, and then the earlier.
    pub fn of<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Self {
        let most =
            |test: &dyn Fn(&str) -> bool| 2 * lines.clone().filter(|line| test(line)).count() > lines.clone().count();
        let splits = |mark: u8, line: &str| Self(Some(mark)).split(line).nth(1).is_some();
        let merit = |&mark: &u8| {
            let firsts =
                lines.clone().filter(|line| splits(mark, line)).flat_map(|line| Self(Some(mark)).split(line).next());
            (mark == b'\t', firsts.clone().count(), Reverse(firsts.map(str::len).sum::<usize>()))
        };
        match b"\t,;|".iter().copied().filter(|&mark| most(&|line| splits(mark, line))).max_by_key(merit) {
            // Among numbers, tabs and spaces may be mixed.
            Some(b'\t')
                if most(&|line| line.contains(' ') && words(line).take(2).all(|word| number(word).is_some())) =>
            {
                Self(None)
            }
            mark => Self(mark),
        }
    }

    /// A line's fields, up to the last that is not empty, with any quotes still on them.
    #[inline]
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut rest = line.trim_end_matches([' ', '\t', ',', ';', '|']);
        // A spreadsheet quotes a whole line that it has kept in one cell.
        if self.0.is_none() && rest.starts_with('"') && rest.ends_with('"') && rest.matches('"').count() == 2 {
            rest = rest.trim_matches('"');
        }
        std::iter::from_fn(move || {
            rest = if self.0.is_none() { rest.trim_ascii_start() } else { rest };
            let mut quoted = false;
            let ends = |byte: u8| {
                quoted ^= byte == b'"';
                !quoted && self.0.map_or(byte.is_ascii_whitespace(), |mark| byte == mark)
            };
            let (field, after) =
                Some(rest.split_at(rest.bytes().position(ends).unwrap_or(rest.len()))).filter(|_| !rest.is_empty())?;
            rest = after.get(1..).unwrap_or_default();
            Some(field.trim_ascii())
        })
    }
}

#[inline]
pub fn unquoted(field: &str) -> Cow<'_, str> {
    match field.strip_prefix('"').and_then(|field| field.strip_suffix('"')) {
        Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
        inner => inner.unwrap_or(field).into(),
    }
}
