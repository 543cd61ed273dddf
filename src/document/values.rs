//! A TOML document whose every value knows where it stands, so that errors can point at it.
//!
//! Keys and the words that choose among options may be in any letter case, and `_` serves for `-`.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Error, Result};

/// A spec's text, and what to call it in errors.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub origin: &'a str,
    pub text: &'a str,
}

impl<'a> Source<'a> {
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
    fn place(self, offset: usize) -> String {
        let (line, column) = self.line_and_column(offset);
        format!("{}:{line}:{column}", self.origin)
    }

    fn error(self, span: Range<usize>, cause: impl Display) -> Error {
        let (before, after) = self.text.split_at_checked(span.start).unwrap_or((self.text, ""));
        let (before, after) =
            (before.rsplit('\n').next().unwrap_or_default(), after.lines().next().unwrap_or_default());
        let mut message = format!("{}: {cause}", self.place(span.start));
        if (1..=200).contains(&(before.len() + after.len())) {
            let line: String =
                before.chars().chain(after.chars()).map(|c| if c.is_control() { ' ' } else { c }).collect();
            let marked = after.get(..span.len()).unwrap_or(after).chars().count().max(1);
            message += &format!("\n    {line}\n    {}{}", " ".repeat(before.chars().count()), "^".repeat(marked));
        }
        Error::in_spec(self.line_and_column(span.start), message)
    }
}

fn normal(word: &str) -> String {
    word.trim().to_lowercase().replace(['_', ' '], "-")
}

/// The one of `known` that is most like `word`.
pub fn nearest<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> &'k str {
    let word: String = normal(word).chars().take(100).collect();
    known.into_iter().min_by_key(|known| strsim::damerau_levenshtein(&word, &normal(known))).unwrap_or_default()
}

/// A table of keys.
#[derive(Clone, Debug)]
pub struct Section<'a> {
    source: Source<'a>,
    title: String,
    span: Range<usize>,
    table: &'a DeTable<'a>,
}

impl<'a> Section<'a> {
    pub fn root(source: Source<'a>, document: &'a Spanned<DeTable<'a>>) -> Self {
        Self { source, title: "the spec".to_owned(), span: 0..0, table: document.get_ref() }
    }

    pub fn error(&self, cause: impl Display) -> Error {
        self.source.error(self.span.clone(), cause)
    }

    /// Refuses every key but these.
    pub fn only(self, known: &[&str]) -> Result<Self> {
        let mut seen = Vec::new();
        for key in self.table.keys() {
            let (word, error) = (normal(key.get_ref()), |cause| Err(self.source.error(key.span(), cause)));
            if !known.contains(&word.as_str()) {
                let (nearest, all) = (nearest(&word, known.iter().copied()), known.join(", "));
                return error(format!(
                    "unknown key {:?}; did you mean `{nearest}`? ({} takes {all})",
                    key.get_ref(),
                    self.title
                ));
            }
            if seen.contains(&word) {
                return error(format!("`{word}` stands twice in {}", self.title));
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

    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.values().find(|value| normal(value.key) == key)
    }

    pub fn require(&self, key: &str) -> Result<Value<'a>> {
        self.get(key).ok_or_else(|| {
            let misspelt = |written: &&Spanned<_>| {
                strsim::damerau_levenshtein(&normal(AsRef::as_ref(written.get_ref())), key) <= 2
            };
            match self.table.keys().find(misspelt) {
                Some(near) => self.source.error(
                    near.span(),
                    format!("{} needs `{key}`; is {:?} meant to be it?", self.title, near.get_ref()),
                ),
                None => self.error(format!("{} needs `{key}`", self.title)),
            }
        })
    }

    /// The option that `key` chooses; the first if it is absent.
    pub fn choice<T: Copy>(&self, key: &str, options: &[(&str, T)]) -> Result<T> {
        self.get(key).map_or(Ok(options[0].1), |value| value.choice(options))
    }

    /// Whether `key` is there and true.
    pub fn flag(&self, key: &str) -> Result<bool> {
        self.get(key).map_or(Ok(false), Value::boolean)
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
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub fn place(self) -> String {
        self.source.place(self.value.span().start)
    }

    pub fn error(self, cause: impl Display) -> Error {
        self.source.error(self.value.span(), cause)
    }

    pub fn expected(self, what: &str) -> Error {
        self.error(format!("`{}` needs {what} here, and this is a TOML {}", self.key, self.value.get_ref().type_str()))
    }

    pub fn as_text(self) -> Option<&'a str> {
        self.value.get_ref().as_str()
    }

    pub fn as_list(self) -> Option<Vec<Self>> {
        Some(self.value.get_ref().as_array()?.iter().map(|value| Self { value, ..self }).collect())
    }

    pub fn text(self) -> Result<&'a str> {
        self.as_text().ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn list(self) -> Result<Vec<Self>> {
        self.as_list().ok_or_else(|| self.expected("a list in brackets"))
    }

    pub fn boolean(self) -> Result<bool> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub fn integer(self) -> Result<i64> {
        let integer = self.value.get_ref().as_integer().ok_or_else(|| self.expected("a whole number"))?;
        i64::from_str_radix(integer.as_str(), integer.radix()).map_err(|_| self.error("this number is too large"))
    }

    pub fn number(self) -> Result<f64> {
        match self.value.get_ref().as_float() {
            Some(float) => float.as_str().parse().map_err(|_| self.expected("a number")),
            None => self.integer().map(|integer| integer as f64),
        }
    }

    /// A file's path, which is written relative to the spec.
    pub fn path(self) -> Result<PathBuf> {
        let folder = Path::new(self.source.origin).parent().filter(|folder| !folder.as_os_str().is_empty());
        Ok(folder.unwrap_or(Path::new(".")).join(self.text()?))
    }

    pub fn within<T: TryFrom<i64> + PartialOrd + Display>(self, range: RangeInclusive<T>) -> Result<T> {
        let (found, low, high) = (self.integer()?, range.start(), range.end());
        let outside = || self.error(format!("`{}` must be from {low} to {high}, not {found}", self.key));
        T::try_from(found).ok().filter(|number| range.contains(number)).ok_or_else(outside)
    }

    pub fn choice<T: Copy>(self, options: &[(&str, T)]) -> Result<T> {
        let (written, names) = (self.text()?, options.iter().map(|&(name, _)| name));
        options.iter().find(|(name, _)| *name == normal(written)).map(|&(_, option)| option).ok_or_else(|| {
            let (nearest, all) = (nearest(written, names.clone()), names.collect::<Vec<_>>().join(", "));
            self.error(format!("`{}` cannot be {written:?}; did you mean \"{nearest}\"? (it takes {all})", self.key))
        })
    }

    pub fn section(self) -> Result<Section<'a>> {
        let table = self
            .value
            .get_ref()
            .as_table()
            .ok_or_else(|| self.expected(&format!("a section, as in [{}],", self.key)))?;
        Ok(Section { source: self.source, title: format!("[{}]", self.key), span: self.value.span(), table })
    }

    /// The sections of `[[key]]`, of which there is at least one. A lone `[key]` serves too.
    pub fn sections(self) -> Result<Vec<Section<'a>>> {
        self.as_list().filter(|list| !list.is_empty()).unwrap_or(vec![self]).into_iter().map(Self::section).collect()
    }
}
