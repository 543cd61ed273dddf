//! What can be shown of a database of any kind.

use std::io::Write;

use pdbforge_core::format::Manifest;
use pdbforge_loader::Database;

use crate::cost_array::CostArray;
use crate::description::Description;
use crate::error::{Result, fail};
use crate::kinds;

/// What a database is, in words and pictures, from its manifest alone.
pub fn describe(manifest: &Manifest) -> Result<Description> {
    kinds::of_manifest(manifest)?.describe(manifest)
}

/// Writes the true costs of the group with this number as a bare array, whatever its table's encoding and
/// orientation. `docs/commands.md` gives the order.
pub fn export(database: &Database, group: usize, output: &mut dyn Write) -> Result<()> {
    let Some(table) = database.tables().get(group) else {
        fail!(Unsupported, "the database has {} groups, and no group {group}", database.tables().len());
    };
    kinds::named(database.kind(), database.has_costs())?.export(
        database.as_ref(),
        group,
        CostArray::new(table.header(), output),
    )
}
