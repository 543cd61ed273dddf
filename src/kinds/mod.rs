//! The list of the kinds of problem. Outside its own folder, only the constructors of `StateSpace` name one.

mod hanoi;
pub mod permutation;
pub mod tiles;
mod vertex_cover;

use crate::document::Section;
use crate::error::{Error, ErrorKind, Result};
use crate::kind::Kind;

pub const KINDS: &[&dyn Kind] = &[&tiles::Tiles, &hanoi::Hanoi, &vertex_cover::VertexCover, &permutation::Permutation];

/// The kind that a spec names.
pub fn of_spec(root: &Section<'_>) -> Result<&'static dyn Kind> {
    let kinds: Vec<_> = KINDS.iter().map(|&kind| (kind.name(), kind)).collect();
    root.require("problem")?.section()?.require("kind")?.choice(&kinds)
}

/// The kind that a manifest names.
pub fn named(name: &str) -> Result<&'static dyn Kind> {
    match KINDS.iter().find(|kind| kind.name() == name) {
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
