//! Databases' names, and the list of them that a published store has, since a static host lists nothing.

use super::lines::Lines;
use super::version::{FIRST_VERSION, check_version};
use crate::{Error, ErrorKind, Result};

const TITLE: &str = "pdbforge-index";

/// Refuses a name that is not safe as part of a file name on every system.
pub fn check_name(name: &str) -> Result<()> {
    let is_forbidden = |c: char| c.is_control() || r#"/\@:*?"<>|"#.contains(c);
    let cause = match name.chars().find(|&c| is_forbidden(c)) {
        Some(c) => format!("it holds {c:?}"),
        None if name.is_empty() || name.len() > 200 => "it must be 1 to 200 bytes long".to_owned(),
        None if name.starts_with('.') => "it starts with a dot".to_owned(),
        None if name.trim() != name => "it starts or ends with a space".to_owned(),
        None => return Ok(()),
    };
    let shown = format!("{name:.80}");
    Err(Error::new(ErrorKind::Reference, format!("{shown:?} cannot be a database's name: {cause}")))
}

/// The names of a published store.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Index(pub Vec<String>);

impl Index {
    /// The name of its file.
    pub const FILE: &str = "index.txt";

    /// The file's text.
    pub fn to_text(&self) -> String {
        let mut text = Lines::line(TITLE, [FIRST_VERSION]);
        for name in &self.0 {
            text += &Lines::line("name", [name]);
        }
        text
    }

    /// Reads the file.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let text = String::from_utf8_lossy(bytes);
        check_version(Lines::new(&text).one(TITLE)?, FIRST_VERSION)?;
        let mut names = Vec::new();
        for line in text.lines().skip(1) {
            let name = line.strip_prefix("name ").unwrap_or_default();
            check_name(name).map_err(|error| Error::damaged(error.to_string()))?;
            names.push(name.to_owned());
        }
        Ok(Self(names))
    }
}
