//! Sliding tiles as a kind of problem.

use pdbforge_core::format::{Header, Manifest};
use pdbforge_core::{Database, Heuristic, Progress, Table, tiles};

use super::{build, describe, growth, prove, respec, spec, whole};
use crate::description::Description;
use crate::document::Section;
use crate::error::Result;
use crate::growth::space::Whole;
use crate::jobs::DatabaseRecipe;
use crate::kind::Kind;
use crate::proposer::{Proposer, Start};
use crate::whole_table::MaybeWhole;

pub struct Tiles;

impl Kind for Tiles {
    fn name(&self) -> &'static str {
        tiles::KIND
    }

    fn read_spec(&self, origin: &str, root: Section<'_>) -> Result<DatabaseRecipe> {
        build::recipe(origin, &spec::read(root)?)
    }

    fn for_goal(&self, origin: &str, manifest: &Manifest, headers: &[Header], goal: &[u8]) -> Result<DatabaseRecipe> {
        build::recipe(origin, &respec::for_goal(tiles::Layout::parse(&manifest.body)?, headers, goal)?)
    }

    fn proposer(&self, start: &Start<'_>) -> Result<Box<dyn Proposer>> {
        Ok(Box::new(super::tune::Candidates::new(start)?))
    }

    fn space_of_spec(&self, root: Section<'_>) -> Result<Whole> {
        Ok(growth::space(spec::read_puzzle(root)?).into())
    }

    fn space_of_manifest(&self, manifest: &Manifest) -> Result<Whole> {
        Ok(growth::space(tiles::Layout::parse(&manifest.body)?.puzzle).into())
    }

    fn describe(&self, manifest: &Manifest) -> Result<Description> {
        describe::describe(manifest)
    }

    fn prove(&self, _: &Manifest, tables: &[Table], progress: &dyn Progress) -> Result<()> {
        let table = &tables[tables.len() - 1];
        if table.header().kind == tiles::ConflictSet::TABLE {
            prove::conflicts(tables, progress)
        } else {
            prove::pattern(table, progress)
        }
    }

    fn whole_table<'a>(&self, database: &'a Database, group: usize) -> Result<MaybeWhole<'a>> {
        let Heuristic::Tiles(heuristic) = database.heuristic() else { return Ok(None) };
        Ok(whole::table(heuristic, group))
    }
}
