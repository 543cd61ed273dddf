//! A TOML document whose every value knows where it stands, so that errors can point at it.
//!
//! Keys and the words that choose among options may be in any letter case, and `_` serves for `-`.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::source::Source;
use super::spelling::{nearest, normal, resembles};
use crate::error::{Error, Result};

/// A table of keys.
#[derive(Clone, Debug)]
pub struct Section<'a> {
    source: Source<'a>,
    title: String,
    span: Range<usize>,
    table: &'a DeTable<'a>,
}

impl<'a> Section<'a> {
    /// The top level of a document that `source` has parsed.
    pub fn root(source: Source<'a>, document: &'a Spanned<DeTable<'a>>) -> Self {
        Self { source, title: "the spec".to_owned(), span: 0..0, table: document.get_ref() }
    }

    /// An error that points at the section.
    pub fn error(&self, cause: impl Display) -> Error {
        self.source.error(self.span.clone(), cause)
    }

    /// Refuses every key but these.
    pub fn only(self, known: &[&str]) -> Result<Self> {
        let mut seen = Vec::new();
        for key in self.table.keys() {
            let written = key.get_ref();
            let word = normal(written);
            if !known.contains(&word.as_str()) {
                let nearest = nearest(&word, known.iter().copied());
                let all = known.join(", ");
                let cause = format!("unknown key {written:?}; did you mean `{nearest}`? ({} takes {all})", self.title);
                return Err(self.source.error(key.span(), cause));
            }
            if seen.contains(&word) {
                return Err(self.source.error(key.span(), format!("`{word}` stands twice in {}", self.title)));
            }
            seen.push(word);
        }
        Ok(self)
    }

    /// Every value, in the order written.
    pub fn values(&self) -> impl Iterator<Item = Value<'a>> + use<'a> {
        let source = self.source;
        self.table.iter().map(move |(key, value)| Value { source, key: key.get_ref(), value })
    }

    /// The value of `key`, which is given in lower case and with `-`.
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.values().find(|value| normal(value.key) == key)
    }

    /// The same for a key that must be there. The error points at any key that looks like it.
    pub fn require(&self, key: &str) -> Result<Value<'a>> {
        if let Some(value) = self.get(key) {
            return Ok(value);
        }
        let cause = format!("{} needs `{key}`", self.title);
        match self.table.keys().find(|written| resembles(written.get_ref(), key)) {
            Some(near) => {
                Err(self.source.error(near.span(), format!("{cause}; is {:?} meant to be it?", near.get_ref())))
            }
            None => Err(self.error(cause)),
        }
    }

    /// The option that `key` chooses; the first if it is absent.
    pub fn choice<T: Copy>(&self, key: &str, options: &[(&str, T)]) -> Result<T> {
        match self.get(key) {
            Some(value) => value.choice(options),
            None => Ok(options[0].1),
        }
    }

    /// Whether `key` is there and true.
    pub fn flag(&self, key: &str) -> Result<bool> {
        match self.get(key) {
            Some(value) => value.boolean(),
            None => Ok(false),
        }
    }

    /// The section under `key`, with these keys at most; an empty one if it is absent.
    pub fn optional(&self, key: &str, known: &[&str]) -> Result<Self> {
        static EMPTY: std::sync::LazyLock<DeTable<'static>> = std::sync::LazyLock::new(DeTable::new);
        match self.get(key) {
            Some(value) => value.section()?.only(known),
            None => Ok(Self { table: &EMPTY, ..self.clone() }),
        }
    }
}

/// One value, or one item of a list.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a> {
    source: Source<'a>,
    /// As it is written. An item has that of its list.
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    /// Where it stands, as `file:line:column`.
    pub fn place(self) -> String {
        self.source.place(self.value.span().start)
    }

    /// An error that points at the value.
    pub fn error(self, cause: impl Display) -> Error {
        self.source.error(self.value.span(), cause)
    }

    /// An error that points at a line of its text, counted from 1.
    pub fn error_on_line(self, line: usize, cause: impl Display) -> Error {
        let span = self.value.span();
        let text = self.as_text().unwrap_or_default();
        // A text with escapes is not in the spec as it is.
        let Some(offset) = self.source.text[span.clone()].find(text) else {
            return self.error(format!("on line {line} of this text, {cause}"));
        };
        let mut lines = text.split_inclusive('\n');
        let start = span.start + offset + lines.by_ref().take(line - 1).map(str::len).sum::<usize>();
        self.source.error(start..start + lines.next().unwrap_or_default().trim_end().len(), cause)
    }

    /// The error for a value of the wrong type.
    pub fn expected(self, what: &str) -> Error {
        self.error(format!("`{}` needs {what} here, and this is a TOML {}", self.key, self.value.get_ref().type_str()))
    }

    /// Its text, if it is one.
    pub fn as_text(self) -> Option<&'a str> {
        self.value.get_ref().as_str()
    }

    /// Its items, if it is a list.
    pub fn as_list(self) -> Option<Vec<Self>> {
        Some(self.value.get_ref().as_array()?.iter().map(|value| Self { value, ..self }).collect())
    }

    /// Its text. Any other type is an error.
    pub fn text(self) -> Result<&'a str> {
        self.as_text().ok_or_else(|| self.expected("text in quotes"))
    }

    /// Its items. Any other type is an error.
    pub fn list(self) -> Result<Vec<Self>> {
        self.as_list().ok_or_else(|| self.expected("a list in brackets"))
    }

    /// `true` or `false`.
    pub fn boolean(self) -> Result<bool> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    /// A whole number.
    pub fn integer(self) -> Result<i64> {
        let integer = self.value.get_ref().as_integer().ok_or_else(|| self.expected("a whole number"))?;
        i64::from_str_radix(integer.as_str(), integer.radix()).map_err(|_| self.error("this number is too large"))
    }

    /// A number, with or without a fraction.
    pub fn number(self) -> Result<f64> {
        match self.value.get_ref().as_float() {
            Some(float) => float.as_str().parse().map_err(|_| self.expected("a number")),
            None => self.integer().map(|integer| integer as f64),
        }
    }

    /// A file's path, which is written relative to the spec.
    pub fn path(self) -> Result<PathBuf> {
        let folder = match Path::new(self.source.origin).parent() {
            Some(folder) if !folder.as_os_str().is_empty() => folder,
            _ => Path::new("."),
        };
        Ok(folder.join(self.text()?))
    }

    /// A whole number in a range.
    pub fn within<T: TryFrom<i64> + PartialOrd + Display>(self, range: RangeInclusive<T>) -> Result<T> {
        let found = self.integer()?;
        if let Ok(number) = T::try_from(found)
            && range.contains(&number)
        {
            return Ok(number);
        }
        Err(self.error(format!("`{}` must be from {} to {}, not {found}", self.key, range.start(), range.end())))
    }

    /// The option that it names.
    pub fn choice<T: Copy>(self, options: &[(&str, T)]) -> Result<T> {
        let written = self.text()?;
        let mut names = Vec::new();
        for &(name, option) in options {
            if name == normal(written) {
                return Ok(option);
            }
            names.push(name);
        }
        let all = names.join(", ");
        let nearest = nearest(written, names);
        Err(self.error(format!("`{}` cannot be {written:?}; did you mean \"{nearest}\"? (it takes {all})", self.key)))
    }

    /// The section that it is.
    pub fn section(self) -> Result<Section<'a>> {
        let Some(table) = self.value.get_ref().as_table() else {
            return Err(self.expected(&format!("a section, as in [{}],", self.key)));
        };
        Ok(Section { source: self.source, title: format!("[{}]", self.key), span: self.value.span(), table })
    }

    /// The sections of `[[key]]`, of which there is at least one. A lone `[key]` serves too.
    pub fn sections(self) -> Result<Vec<Section<'a>>> {
        match self.as_list() {
            Some(items) if !items.is_empty() => items.into_iter().map(Self::section).collect(),
            _ => Ok(vec![self.section()?]),
        }
    }
}
