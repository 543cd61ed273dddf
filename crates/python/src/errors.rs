//! The Python exception that stands for each error.

use pdbforge::solve::problem;
use pdbforge_loader as loader;
use pyo3::PyErr;
use pyo3::exceptions::{
    PyConnectionError, PyFileNotFoundError, PyLookupError, PyMemoryError, PyOSError, PyPermissionError, PyRuntimeError,
    PyTypeError, PyValueError,
};

pub fn of_loader(error: loader::Error) -> PyErr {
    of_store(error.kind(), error.to_string())
}

/// The fault of one of some states, the first of which is in the row `first`.
pub fn of_row(first: usize, (number, error): (usize, loader::Error)) -> PyErr {
    match error.kind() {
        loader::ErrorKind::State => PyValueError::new_err(format!("row {}: {error}", first + number)),
        _ => of_loader(error),
    }
}

pub fn too_many(count: usize) -> PyErr {
    PyMemoryError::new_err(format!("{count} states do not fit in memory"))
}

pub fn of_library(error: pdbforge::Error) -> PyErr {
    use pdbforge::ErrorKind;
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Spec | ErrorKind::Unsupported => PyValueError::new_err(message),
        ErrorKind::TooLarge => PyMemoryError::new_err(message),
        ErrorKind::Store(kind) => of_store(kind, message),
        ErrorKind::Io(_) | ErrorKind::Workers => PyOSError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

pub fn of_solver(error: problem::Error) -> PyErr {
    match error {
        problem::Error::Refused(cause) => PyValueError::new_err(cause),
        problem::Error::Database(error) => of_loader(error),
        problem::Error::Tables(cause) => PyOSError::new_err(cause),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

fn of_store(kind: loader::ErrorKind, message: String) -> PyErr {
    use loader::ErrorKind;
    match kind {
        ErrorKind::Reference => PyLookupError::new_err(message),
        ErrorKind::State => PyValueError::new_err(message),
        ErrorKind::WrongKind => PyTypeError::new_err(message),
        ErrorKind::Missing => PyFileNotFoundError::new_err(message),
        ErrorKind::Remote => PyConnectionError::new_err(message),
        ErrorKind::Signature => PyPermissionError::new_err(message),
        // `ErrorKind` is non-exhaustive. The rest are files that are damaged, too new or unreadable.
        _ => PyOSError::new_err(message),
    }
}
