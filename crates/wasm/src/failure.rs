//! Why a request failed, in the terms of JavaScript's `PdbforgeError`.

use std::fmt::Display;

use pdbforge_core::{Error, ErrorKind};
use pdbforge_solve::problem;

pub type Result<T> = std::result::Result<T, Failure>;

pub struct Failure {
    pub kind: &'static str,
    pub message: String,
}

impl Failure {
    pub fn argument(message: impl Into<String>) -> Self {
        Self { kind: "argument", message: message.into() }
    }

    pub fn state(cause: impl Display) -> Self {
        Self { kind: "state", message: cause.to_string() }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (kind, remedy) = match error.kind() {
            ErrorKind::Reference => ("reference", ""),
            ErrorKind::State => ("state", ""),
            ErrorKind::WrongKind => ("wrong-kind", ""),
            ErrorKind::Missing => ("missing", "; its publisher must run `pdbforge publish --force`"),
            ErrorKind::Damaged => ("damaged", "; its publisher must run `pdbforge publish --force`"),
            ErrorKind::NewerFormat => ("newer-format", "; upgrade pdbforge"),
            _ => ("memory", ""),
        };
        let place = error.path().map_or(String::new(), |path| format!("{}: ", path.display()));
        let verdict = if error.kind() == ErrorKind::Damaged { "damaged: " } else { "" };
        Self { kind, message: format!("{place}{verdict}{}{remedy}", error.detail()) }
    }
}

impl From<problem::Error> for Failure {
    fn from(error: problem::Error) -> Self {
        match error {
            problem::Error::Refused(message) => Self { kind: "state", message },
            problem::Error::Database(error) => error.into(),
            _ => Self { kind: "damaged", message: error.to_string() },
        }
    }
}
