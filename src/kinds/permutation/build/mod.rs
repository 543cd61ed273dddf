//! The builders for permutation puzzles.
//!
//! A group of distinct pieces is searched [a block at a time](crate::blocks). Its first pieces stay outside the blocks, so
//! that consecutive blocks fill a chunk of the table that fits the cache. A group with alike pieces, symmetry or a fold
//! has a coloured table, which is searched by the rows of its index.

mod chunks;
mod coloured;
mod distinct;
mod forecast;
mod marks;
mod replay;
mod search;

use pdbforge_core::format::Manifest;
use pdbforge_core::permutation::Groups;
use pdbforge_core::units;

use super::spec;
use crate::error::{Result, fail};
use crate::jobs::DatabaseRecipe;

/// More than a manifest's head takes for each table.
const BYTES_PER_TABLE_LINE: usize = 128;

/// The manifest's body for a spec, and a job for each group.
pub fn recipe(origin: &str, spec: &spec::Spec) -> Result<DatabaseRecipe> {
    let jobs = match &spec.layout.groups {
        Groups::Distinct(partitions) => distinct::jobs(origin, spec, partitions)?,
        Groups::Coloured(sums) => coloured::jobs(origin, spec, sums)?,
    };
    let body = spec.layout.to_text();
    if body.len() + jobs.len() * BYTES_PER_TABLE_LINE > Manifest::MAX_BYTES as usize {
        fail!(
            TooLarge,
            "{origin}: its moves, groups and symmetries take over {} to write",
            units::bytes(Manifest::MAX_BYTES)
        );
    }
    Ok(DatabaseRecipe { body, jobs })
}
