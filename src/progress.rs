//! How long work says where it is, without knowing who is watching.

pub trait Progress: Sync {
    /// A new stage starts, of about `total` steps.
    fn stage(&self, name: &str, total: u64);

    /// So many more steps are done.
    fn advance(&self, steps: u64);

    /// Something that the user may want to know.
    fn note(&self, message: &str);
}

/// For work that nobody watches.
pub struct Unwatched;

impl Progress for Unwatched {
    fn stage(&self, _: &str, _: u64) {}

    fn advance(&self, _: u64) {}

    fn note(&self, _: &str) {}
}
