//! Permutation puzzles as a kind of problem.

use pdbforge_core::format::{Header, Manifest};
use pdbforge_core::{Database, Heuristic, Progress, Table, permutation};

use super::{build, describe, growth, prove, spec, whole};
use crate::description::Description;
use crate::document::Section;
use crate::error::Result;
use crate::growth::space::Whole;
use crate::jobs::DatabaseRecipe;
use crate::kind::Kind;
use crate::proposer::{Proposer, Start};
use crate::whole_table::MaybeWhole;

/// Its entry in the list of kinds.
pub struct Permutation;

impl Kind for Permutation {
    fn name(&self) -> &'static str {
        permutation::KIND
    }

    fn read_spec(&self, origin: &str, root: Section<'_>) -> Result<DatabaseRecipe> {
        build::recipe(origin, &spec::read(root)?)
    }

    fn for_goal(&self, origin: &str, manifest: &Manifest, headers: &[Header], goal: &[u8]) -> Result<DatabaseRecipe> {
        build::recipe(origin, &spec::for_goal(permutation::Layout::parse(&manifest.body)?, headers, goal)?)
    }

    fn stages(&self, origin: &str, root: Section<'_>) -> Result<Vec<DatabaseRecipe>> {
        spec::read_stages(&root)?.iter().map(|stage| build::recipe(origin, stage)).collect()
    }

    fn proposer(&self, start: &Start<'_>) -> Result<Box<dyn Proposer>> {
        Ok(Box::new(super::tune::Candidates::new(start)?))
    }

    fn space_of_spec(&self, root: Section<'_>) -> Result<Whole> {
        Ok(growth::space_of_parts(spec::read_parts(&spec::checked_root(root)?)?)?.into())
    }

    fn space_of_manifest(&self, manifest: &Manifest) -> Result<Whole> {
        Ok(growth::space_of_puzzle(&permutation::Layout::parse(&manifest.body)?.puzzle)?.into())
    }

    fn describe(&self, manifest: &Manifest) -> Result<Description> {
        describe::describe(manifest)
    }

    fn prove(&self, _: &Manifest, tables: &[Table], progress: &dyn Progress) -> Result<()> {
        let table = &tables[tables.len() - 1];
        if table.header().kind == permutation::Pattern::TABLE {
            prove::distinct::table(table, progress)
        } else {
            prove::coloured::table(table, progress)
        }
    }

    fn whole_table<'a>(&self, database: &'a Database, group: usize) -> Result<MaybeWhole<'a>> {
        let Heuristic::Permutation(heuristic) = database.heuristic() else { return Ok(None) };
        whole::table(heuristic.puzzle(), &database.tables()[group])
    }
}
