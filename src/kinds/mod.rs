//! The list of the kinds of problem. Nothing else in this crate need name one, outside its own folder.

mod hanoi;
mod permutation;
mod tiles;
mod vertex_cover;

use crate::error::{Error, ErrorKind, Result};
use crate::kind::Kind;

pub const KINDS: &[&dyn Kind] = &[&tiles::Tiles, &hanoi::Hanoi, &vertex_cover::VertexCover, &permutation::Permutation];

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
