//! How long work says where it is, without knowing who is watching.

pub trait Progress: Sync {
    /// A new stage starts, of about `total` steps.
    fn stage(&self, name: &str, total: u64);

    /// So many more steps are done.
    fn advance(&self, steps: u64);
}
