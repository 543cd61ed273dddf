//! What a command reports when it fails, and the exit status that goes with it.

use std::fmt::Display;
use std::io;
use std::path::Path;

use pdbforge::ErrorKind;
use pdbforge_core::ErrorKind as StoreErrorKind;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Error {
    /// The user gave something that cannot be used: exit status 2.
    BadInput(String),
    /// Anything else: exit status 1.
    Failed(String),
    /// Ctrl-C has ended an optimal search. The process reports this, and then ends by that signal.
    Interrupted(String),
    /// Nobody reads the output any more, which is no failure.
    ClosedPipe,
}

impl Error {
    pub fn status(&self) -> u8 {
        match self {
            Self::BadInput(_) => 2,
            Self::Failed(_) | Self::Interrupted(_) => 1,
            Self::ClosedPipe => 0,
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::BadInput(message) | Self::Failed(message) | Self::Interrupted(message) => f.write_str(message),
            Self::ClosedPipe => f.write_str("the output was closed"),
        }
    }
}

impl From<pdbforge::Error> for Error {
    fn from(error: pdbforge::Error) -> Self {
        match error.kind() {
            ErrorKind::Spec | ErrorKind::Unsupported | ErrorKind::TooLarge => Self::BadInput(error.to_string()),
            ErrorKind::Store(StoreErrorKind::Reference | StoreErrorKind::State | StoreErrorKind::WrongKind) => {
                Self::BadInput(error.to_string())
            }
            _ => Self::Failed(error.to_string()),
        }
    }
}

impl From<pdbforge_core::Error> for Error {
    fn from(error: pdbforge_core::Error) -> Self {
        pdbforge::Error::from(error).into()
    }
}

/// Says which file an operation failed on.
pub trait OnFile<T> {
    /// For a file of ours. `doing` completes "cannot …".
    fn on_file(self, doing: &str, path: &Path) -> Result<T>;

    /// For a file that the user named, to be read.
    fn on_input(self, path: &Path) -> Result<T>;
}

impl<T> OnFile<T> for io::Result<T> {
    fn on_file(self, doing: &str, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::Failed(format!("cannot {doing} {}: {cause}", path.display())))
    }

    fn on_input(self, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::BadInput(format!("cannot read {}: {cause}", path.display())))
    }
}

/// Returns an [`Error::BadInput`].
macro_rules! refuse {
    ($($message:tt)+) => {
        return Err($crate::error::Error::BadInput(format!($($message)+)))
    };
}
pub(crate) use refuse;
