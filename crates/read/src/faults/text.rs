//! A user's text within a message.

use std::fmt;

/// The start of a user's text. It is shown in quotes, with any control character escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quoted(String);

pub fn quoted(text: &str) -> Quoted {
    Quoted(text.chars().take(40).collect())
}

impl fmt::Display for Quoted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}
