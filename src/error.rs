//! What can go wrong, in a form that programs can act on.

use std::path::Path;
use std::{fmt, io};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A spec cannot be read, or breaks a rule.
    Spec,
    /// What was asked for cannot be done with this database, or in this environment.
    Unsupported,
    /// A table would not fit in memory, on the disk, or within a stated limit.
    TooLarge,
    /// A database is not the one that its lock file pins.
    Locked,
    /// A proof has found a wrong value.
    WrongValues,
    /// The stop flag was set.
    Cancelled,
    /// A store or a database is at fault, in this way.
    Store(pdbforge_core::ErrorKind),
    /// A scratch file or an output cannot be written or read.
    Io(io::ErrorKind),
    /// Threads or ranks cannot be started, or do not agree.
    Workers,
}

/// What went wrong, and where.
///
/// ```
/// let error = pdbforge::Spec::parse("mine", "[problem]\nkind = 'chess'").unwrap_err();
/// assert_eq!((error.kind(), error.line_and_column()), (pdbforge::ErrorKind::Spec, Some((2, 8))));
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    line_and_column: Option<(usize, usize)>,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where in a spec's text the fault is, each from 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.line_and_column
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), line_and_column: None }
    }

    pub(crate) fn in_spec(line_and_column: (usize, usize), message: String) -> Self {
        Self { kind: ErrorKind::Spec, message, line_and_column: Some(line_and_column) }
    }

    /// `doing` completes "cannot …".
    pub(crate) fn on_file(cause: &io::Error, doing: &str, path: &Path) -> Self {
        Self::new(ErrorKind::Io(cause.kind()), format!("cannot {doing} {}: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<pdbforge_core::Error> for Error {
    fn from(error: pdbforge_core::Error) -> Self {
        Self::new(ErrorKind::Store(error.kind()), error.to_string())
    }
}

/// Returns an error of an [`ErrorKind`], with a message as `format!` takes it.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::error::Error::new($crate::error::ErrorKind::$kind, format!($($message)+)))
    };
}
pub(crate) use fail;
