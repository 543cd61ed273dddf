//! Errors in two layers: which file, then what is wrong with it.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The broad cause of an [`Error`], for programs to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The reference is malformed, or matches no database or several.
    Reference,
    /// The database is named in the store, but one of its files is not there.
    Missing,
    /// A file is cut short, has changed, or was never what its name says.
    Damaged,
    /// A file was written by a later version of pdbforge.
    NewerFormat,
    /// The state is not one of this problem's, or cannot reach the goal.
    State,
    /// The database or table is for another kind of problem.
    WrongKind,
    /// The operating system refused to read or write.
    Io,
    /// A published store cannot be reached, or sent what cannot be used.
    Remote,
    /// The given key did not sign the database.
    Signature,
}

/// What went wrong, in which file, and what repairs it.
///
/// ```
/// let error = pdbforge_loader::Database::open("nowhere", "eight-4-4").unwrap_err();
/// assert_eq!((error.kind(), error.path()), (pdbforge_loader::ErrorKind::Reference, None));
/// assert!(error.to_string().contains("pdbforge build"));
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    path: Option<PathBuf>,
    cause: String,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file at fault, if it is a file's.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// An error that blames no file yet.
    pub fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self { kind, path: None, cause: cause.into() }
    }

    /// Blames `path`, unless a file is blamed already.
    #[must_use]
    pub fn at(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }

    /// What is wrong, without the file and the remedy.
    pub fn detail(&self) -> &str {
        &self.cause
    }

    pub(crate) fn damaged(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Damaged, cause)
    }

    pub(crate) fn state(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::State, cause)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new(ErrorKind::Missing, "the file is missing"),
            _ => Self::new(ErrorKind::Io, error.to_string()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const RESTORE: &str = "run `pdbforge build` on the database's spec, or `pdbforge fetch`";
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        let cause = &self.cause;
        match self.kind {
            ErrorKind::Missing => write!(f, "{cause}; to get it, {RESTORE}"),
            ErrorKind::Damaged => write!(f, "damaged: {cause}; to repair it, {RESTORE}"),
            ErrorKind::NewerFormat => write!(f, "{cause}; upgrade pdbforge, or {RESTORE}"),
            _ => f.write_str(cause),
        }
    }
}

impl std::error::Error for Error {}

/// Returns a [`Damaged`](ErrorKind::Damaged) error unless the condition holds.
macro_rules! ensure_sound {
    ($condition:expr, $($cause:tt)+) => {
        if !$condition {
            return Err($crate::Error::damaged(format!($($cause)+)));
        }
    };
}
pub(crate) use ensure_sound;
