//! Problems with costs as a kind of problem.

use pdbforge_core::format::{Header, Manifest};
use pdbforge_core::weighted::{Layout, Metric, Puzzle};
use pdbforge_core::{Database, Heuristic, Progress, Table};
use pdbforge_solve::permutation::write_state;

use super::{build, describe, prove, spec, tune, whole};
use crate::description::Description;
use crate::document::{Section, WantedEncoding};
use crate::error::{Error, ErrorKind, Result};
use crate::growth::space::Whole;
use crate::jobs::DatabaseRecipe;
use crate::kind::Kind;
use crate::kinds::{permutation, tiles};
use crate::proposer::{Proposer, Start};
use crate::whole_table::MaybeWhole;

/// It has the word of the kind that it serves: `rules`, `tiles` or `permutation`.
pub struct Weighted(pub &'static str);

impl Kind for Weighted {
    fn name(&self) -> &'static str {
        self.0
    }

    fn read_spec(&self, origin: &str, root: Section<'_>) -> Result<DatabaseRecipe> {
        let (layout, encoding) = spec::read(self.0, root)?;
        build::recipe(origin, &layout, &encoding)
    }

    fn self_contained(&self, root: Section<'_>, text: &str) -> Result<Option<String>> {
        spec::with_file_inside(&root, text)
    }

    fn for_goal(&self, origin: &str, manifest: &Manifest, _: &[Header], goal: &[u8]) -> Result<DatabaseRecipe> {
        let layout = Layout::parse(&manifest.body)?.toward(goal).map_err(|cause| Error::new(ErrorKind::Spec, cause))?;
        build::recipe(origin, &layout, &WantedEncoding::implied(None))
    }

    fn proposer(&self, start: &Start<'_>) -> Result<Box<dyn Proposer>> {
        Ok(Box::new(tune::Candidates::new(start)?))
    }

    fn space_of_spec(&self, root: Section<'_>) -> Result<Whole> {
        whole(spec::read_puzzle(self.0, &root)?)
    }

    fn space_of_manifest(&self, manifest: &Manifest) -> Result<Whole> {
        let layout = Layout::parse(&manifest.body)?;
        match layout.target() {
            Some(_) => Ok(Whole::of_rules(layout.system().clone())),
            None => whole(layout.puzzle().clone()),
        }
    }

    fn describe(&self, manifest: &Manifest) -> Result<Description> {
        Ok(describe::describe(&Layout::parse(&manifest.body)?))
    }

    fn prove(&self, manifest: &Manifest, tables: &[Table], progress: &dyn Progress) -> Result<()> {
        let layout = Layout::parse(&manifest.body)?;
        let last = tables.len() - 1;
        let (partition, group) = layout.groups()[last];
        prove::table(&partition.pattern(layout.system(), group), &tables[last], progress)
    }

    fn whole_table<'a>(&self, database: &'a Database, group: usize) -> Result<MaybeWhole<'a>> {
        let Heuristic::Weighted(heuristic) = database.heuristic() else { return Ok(None) };
        Ok(whole::table(heuristic, group))
    }
}

/// A puzzle whose moves each cost 1 has its own kind's census, which is far faster.
fn whole(puzzle: Puzzle) -> Result<Whole> {
    Ok(match puzzle {
        Puzzle::Tiles(board, Metric::MultiTile) => tiles::multi_tile_space(board).into(),
        Puzzle::Permutation(puzzle, costs) if costs.iter().all(|&cost| cost == 1) => {
            permutation::space_of_puzzle(&puzzle)?.into()
        }
        Puzzle::Permutation(ref pieces, _) => {
            let pieces = pieces.taking_any_state();
            let write =
                move |state: &[u8]| write_state(&pieces.state(state).expect("a search has reached it"), &pieces);
            Whole::Weighted(puzzle.system(), Box::new(write))
        }
        _ => Whole::of_rules(puzzle.system()),
    })
}
