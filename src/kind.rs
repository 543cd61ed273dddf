//! What the library needs of each kind of problem.

use pdbforge_core::format::{Header, Manifest};
use pdbforge_core::{Database, Progress, Table};

use crate::description::Description;
use crate::document::Section;
use crate::error::{Result, fail};
use crate::growth::space::Whole;
use crate::jobs::DatabaseRecipe;
use crate::proposer::{Proposer, Start};
use crate::whole_table::MaybeWhole;

/// A kind of problem.
pub trait Kind: Sync {
    /// Its word in specs and manifests, as the core has it.
    fn name(&self) -> &'static str;

    /// Reads a whole spec, which errors call `origin`, and refuses one that is not admissible or is too large.
    fn read_spec(&self, origin: &str, root: Section<'_>) -> Result<DatabaseRecipe>;

    /// The text of a spec that has been read, with any file that it names inside it. The store keeps that in its place.
    fn self_contained(&self, _root: Section<'_>, _text: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// A database that is made as this one is, for another goal: see [`FurtherTables`](pdbforge_solve::problem::FurtherTables).
    fn for_goal(
        &self,
        origin: &str,
        _manifest: &Manifest,
        _headers: &[Header],
        _goal: &[u8],
    ) -> Result<DatabaseRecipe> {
        fail!(Unsupported, "{origin}: this kind of problem has tables for one goal only")
    }

    /// A database for each stage that a spec names.
    fn stages(&self, _origin: &str, _root: Section<'_>) -> Result<Vec<DatabaseRecipe>> {
        Ok(Vec::new())
    }

    /// The source of other groups for a database's problem.
    fn proposer(&self, _start: &Start<'_>) -> Result<Box<dyn Proposer>> {
        fail!(Unsupported, "a database of kind {:?} has no groups to choose", self.name())
    }

    /// The whole problem of a spec, for a census. It reads no groups.
    fn space_of_spec(&self, _root: Section<'_>) -> Result<Whole> {
        refuse_census(self.name())
    }

    /// The same for a database.
    fn space_of_manifest(&self, _manifest: &Manifest) -> Result<Whole> {
        refuse_census(self.name())
    }

    /// What a database is, from its manifest alone.
    fn describe(&self, manifest: &Manifest) -> Result<Description>;

    /// Proves the last of a database's first `tables`, with no code of the builder's search.
    fn prove(&self, manifest: &Manifest, tables: &[Table], progress: &dyn Progress) -> Result<()>;

    /// The states of the group with this number, if its table has the exact distances of the whole puzzle.
    fn whole_table<'a>(&self, _database: &'a Database, _group: usize) -> Result<MaybeWhole<'a>> {
        Ok(None)
    }
}

fn refuse_census(kind: &str) -> Result<Whole> {
    fail!(Unsupported, "a problem of kind {kind:?} has no states at distances from a goal")
}
