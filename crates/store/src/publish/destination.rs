//! What a publisher needs of the place that it publishes to.

use std::fs::File;

use pdbforge_core::{Id, Progress, Result};

/// A published store that can be written. A file appears whole or not at all.
pub trait Destination {
    /// Every file, with its length.
    fn files(&self) -> Result<Vec<(String, u64)>>;

    fn put(&self, name: &str, content: &[u8]) -> Result<()>;

    fn put_file(&self, name: &str, file: &File, progress: &dyn Progress) -> Result<()>;

    /// Makes `id` the current version of `name`, and loses no version that another publisher adds.
    fn set_name(&self, name: &str, id: Id) -> Result<()>;

    /// The address that readers would use, as far as is known.
    fn address(&self) -> String;
}
