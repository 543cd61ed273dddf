//! What can be shown of a database of any kind.

use pdbforge_core::format::Manifest;

use crate::description::Description;
use crate::error::Result;
use crate::kinds;

/// What a database is, in words and pictures, from its manifest alone.
pub fn describe(manifest: &Manifest) -> Result<Description> {
    kinds::of_manifest(manifest)?.describe(manifest)
}
