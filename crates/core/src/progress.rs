//! How long work says where it is, without knowing who is watching.

/// Follows one piece of long work. Any thread may call it.
pub trait Progress: Sync {
    /// A new stage starts, of about `total` steps.
    fn stage(&self, _name: &str, _total: u64) {}

    /// So many more steps are done.
    fn advance(&self, _steps: u64) {}

    /// Something that the user may want to know.
    fn note(&self, _message: &str) {}
}

/// For work that nobody watches.
#[derive(Clone, Copy, Debug)]
pub struct Unwatched;

impl Progress for Unwatched {}
