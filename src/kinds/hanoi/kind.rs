//! The Towers of Hanoi as a kind of problem.

use pdbforge_core::format::Manifest;
use pdbforge_core::{Database, Heuristic, Progress, Table, hanoi};

use super::{build, describe, prove, spec, whole};
use crate::description::Description;
use crate::document::Section;
use crate::error::Result;
use crate::growth::space::Whole;
use crate::jobs::DatabaseRecipe;
use crate::kind::Kind;
use crate::proposer::{Proposer, Start};
use crate::whole_table::MaybeWhole;

/// Its entry in the list of kinds.
pub struct Hanoi;

impl Kind for Hanoi {
    fn name(&self) -> &'static str {
        hanoi::KIND
    }

    fn read_spec(&self, origin: &str, root: Section<'_>) -> Result<DatabaseRecipe> {
        build::recipe(origin, &spec::read(root)?)
    }

    fn proposer(&self, start: &Start<'_>) -> Result<Box<dyn Proposer>> {
        Ok(Box::new(super::tune::Candidates::new(start)?))
    }

    fn space_of_spec(&self, root: Section<'_>) -> Result<Whole> {
        Ok(build::growth::space(&spec::read_puzzle(root)?).into())
    }

    fn space_of_manifest(&self, manifest: &Manifest) -> Result<Whole> {
        Ok(build::growth::space(&hanoi::Layout::parse(&manifest.body)?.puzzle).into())
    }

    fn describe(&self, manifest: &Manifest) -> Result<Description> {
        describe::describe(manifest)
    }

    fn prove(&self, _: &Manifest, tables: &[Table], progress: &dyn Progress) -> Result<()> {
        prove::table(&tables[tables.len() - 1], progress)
    }

    fn whole_table<'a>(&self, database: &'a Database, group: usize) -> Result<MaybeWhole<'a>> {
        let Heuristic::Hanoi(heuristic) = database.heuristic() else { return Ok(None) };
        Ok(whole::table(heuristic, group))
    }
}
