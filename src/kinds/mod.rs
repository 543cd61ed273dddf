//! The list of the kinds of problem. Outside its own folder, only the constructors of `StateSpace` name one.

mod hanoi;
pub mod permutation;
pub mod tiles;
mod vertex_cover;
mod weighted;

use pdbforge_core::format::Manifest;
use pdbforge_core::weighted::Layout;

use crate::document::Section;
use crate::error::{Error, ErrorKind, Result};
use crate::kind::Kind;
use weighted::Weighted;

pub const KINDS: &[&dyn Kind] =
    &[&tiles::Tiles, &hanoi::Hanoi, &vertex_cover::VertexCover, &permutation::Permutation, RULES];

const RULES: &dyn Kind = &Weighted(pdbforge_core::weighted::KIND);

/// What serves each kind of problem that has costs.
const WITH_COSTS: &[&dyn Kind] =
    &[RULES, &Weighted(pdbforge_core::tiles::KIND), &Weighted(pdbforge_core::permutation::KIND)];

/// The kind that a spec names.
pub fn of_spec(root: &Section<'_>) -> Result<&'static dyn Kind> {
    let kinds: Vec<_> = KINDS.iter().map(|&kind| (kind.name(), kind)).collect();
    let name = root.require("problem")?.section()?.require("kind")?.choice(&kinds)?.name();
    named(name, weighted::has_costs(name, root))
}

/// The kind that a manifest names.
pub fn of_manifest(manifest: &Manifest) -> Result<&'static dyn Kind> {
    named(&manifest.kind, Layout::kind_in(&manifest.body).is_some())
}

/// The kind with a word, for a database with costs or without.
pub fn named(name: &str, has_costs: bool) -> Result<&'static dyn Kind> {
    let kinds = if has_costs { WITH_COSTS } else { KINDS };
    match kinds.iter().find(|kind| kind.name() == name) {
        Some(&kind) => Ok(kind),
        None => {
            let cause = format!("this pdbforge knows no problem of kind {name:?}; upgrade it");
            Err(Error::new(ErrorKind::Store(pdbforge_core::ErrorKind::NewerFormat), cause))
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_kind_of_the_core_is_listed() {
        let listed: Vec<_> = super::KINDS.iter().map(|kind| kind.name()).collect();
        assert_eq!(listed, Vec::from_iter(pdbforge_core::kind_names()));
    }
}
