//! The seam between the searches and the ranks of `mpirun`.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

/// Processes that run the same search, and share the subtrees of each iteration. Rank 0 is the *leader*. It hands out the
/// subtrees and keeps any record.
pub trait Team: Debug + Send + Sync + RefUnwindSafe {
    /// This process's number.
    fn rank(&self) -> usize;

    /// Sends some numbers to all, and returns every rank's. All ranks must make the same calls in the same order.
    fn share(&self, numbers: Vec<u64>) -> Vec<Vec<u64>>;
}
