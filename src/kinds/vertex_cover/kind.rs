//! Vertex cover as a kind of problem.

use pdbforge_core::format::Manifest;
use pdbforge_core::{Progress, Table, vertex_cover};

use super::{build, describe, prove, spec};
use crate::description::Description;
use crate::document::Section;
use crate::error::Result;
use crate::jobs::DatabaseRecipe;
use crate::kind::Kind;

/// Its entry in the list of kinds.
pub struct VertexCover;

impl Kind for VertexCover {
    fn name(&self) -> &'static str {
        vertex_cover::KIND
    }

    fn read_spec(&self, origin: &str, root: Section<'_>) -> Result<DatabaseRecipe> {
        build::recipe(origin, &spec::read(root)?)
    }

    fn describe(&self, manifest: &Manifest) -> Result<Description> {
        describe::describe(manifest)
    }

    fn prove(&self, _: &Manifest, tables: &[Table], progress: &dyn Progress) -> Result<()> {
        prove::table(&tables[tables.len() - 1], progress)
    }
}
