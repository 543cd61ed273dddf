//! Errors as codes, and the message of each thread's latest.

use std::cell::RefCell;
use std::ffi::{CString, c_char};

use pdbforge_loader::{Error, ErrorKind};

/// How a call ended. Later versions may add codes.
#[repr(C)]
#[derive(Clone, Copy)]
#[expect(clippy::enum_variant_names, reason = "C has one name space")]
#[cfg_attr(feature = "fetch", expect(dead_code, reason = "one header serves every choice of features"))]
pub enum PdbforgeStatus {
    /// It succeeded.
    PdbforgeOk = 0,
    /// A pointer is null, or a length or a number is out of range.
    PdbforgeErrorArgument = 1,
    /// The reference is malformed, or matches no database or several.
    PdbforgeErrorReference = 2,
    /// One of the database's files is not there.
    PdbforgeErrorMissing = 3,
    /// A file is cut short or has changed.
    PdbforgeErrorDamaged = 4,
    /// A file was written by a later version of pdbforge.
    PdbforgeErrorNewerFormat = 5,
    /// The state is not one of this problem's, or cannot reach the goal.
    PdbforgeErrorState = 6,
    /// The database is for another kind of problem.
    PdbforgeErrorWrongKind = 7,
    /// The operating system refused.
    PdbforgeErrorIo = 8,
    /// A fault in pdbforge itself.
    PdbforgeErrorInternal = 9,
    /// A published store cannot be reached, or sent what cannot be used.
    PdbforgeErrorRemote = 10,
    /// The given key did not sign the database.
    PdbforgeErrorSignature = 11,
    /// The library was built without this feature.
    PdbforgeErrorUnsupported = 12,
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Why a call failed: the code that it returns, and the text for `pdbforge_last_error`.
pub struct Failure {
    status: PdbforgeStatus,
    message: String,
}

impl Failure {
    /// The caller passed something that no call could take.
    #[cold]
    pub fn argument(message: impl Into<String>) -> Self {
        Self { status: PdbforgeStatus::PdbforgeErrorArgument, message: message.into() }
    }

    /// The library was built without what the call needs.
    #[cfg(not(feature = "fetch"))]
    pub fn unsupported(message: &str) -> Self {
        Self { status: PdbforgeStatus::PdbforgeErrorUnsupported, message: message.to_owned() }
    }

    /// The fault is pdbforge's own.
    #[cold]
    pub fn panicked() -> Self {
        Self { status: PdbforgeStatus::PdbforgeErrorInternal, message: "pdbforge has panicked".to_owned() }
    }

    /// Keeps the message for `pdbforge_last_error`, unless the thread is ending.
    #[cold]
    pub fn report(self) -> PdbforgeStatus {
        let message = CString::new(self.message.replace('\0', " ")).unwrap_or_default();
        let _ = MESSAGE.try_with(|latest| latest.replace(message));
        self.status
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Reference => PdbforgeStatus::PdbforgeErrorReference,
            ErrorKind::Missing => PdbforgeStatus::PdbforgeErrorMissing,
            ErrorKind::Damaged => PdbforgeStatus::PdbforgeErrorDamaged,
            ErrorKind::NewerFormat => PdbforgeStatus::PdbforgeErrorNewerFormat,
            ErrorKind::State => PdbforgeStatus::PdbforgeErrorState,
            ErrorKind::WrongKind => PdbforgeStatus::PdbforgeErrorWrongKind,
            ErrorKind::Remote => PdbforgeStatus::PdbforgeErrorRemote,
            ErrorKind::Signature => PdbforgeStatus::PdbforgeErrorSignature,
            // `ErrorKind` is non-exhaustive.
            _ => PdbforgeStatus::PdbforgeErrorIo,
        };
        Self { status, message: error.to_string() }
    }
}

/// Why this thread's latest failing call failed. The text lasts until its next one.
#[unsafe(no_mangle)]
pub extern "C" fn pdbforge_last_error() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}
