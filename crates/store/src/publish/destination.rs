//! What a publisher needs of the place that it publishes to.

use std::collections::BTreeMap;
use std::fs::File;

use pdbforge_core::{Id, Progress, Result};

/// The length of each file that is there.
pub type Files = BTreeMap<String, u64>;

/// Makes a file's new content from its old, if it has any. `None` leaves the file as it is.
pub type Change<'a> = &'a dyn Fn(Option<&[u8]>) -> Result<Option<Vec<u8>>>;

/// A published store that can be written. A file appears whole or not at all.
pub trait Destination {
    fn files(&self) -> Result<Files>;

    fn put(&self, name: &str, content: &[u8]) -> Result<()>;

    fn put_file(&self, name: &str, file: &File, progress: &dyn Progress) -> Result<()>;

    /// Changes a small file, and starts again if another publisher changes it meanwhile.
    fn update(&self, name: &str, change: Change<'_>) -> Result<()>;

    /// Makes `id` the current version of `name`, and loses no version that another publisher adds.
    fn set_name(&self, name: &str, id: Id) -> Result<()>;

    /// The address that readers would use, if that can be known. A folder's path is its publisher's own affair.
    fn address(&self) -> Option<String>;
}
