//! What a manifest says, held to every rule that a spec is held to.

use crate::format::{Header, Manifest};
use crate::{Error, ErrorKind, Id, Result, hanoi, permutation, tiles, vertex_cover};

/// A problem, and how its tables' values combine.
#[derive(Debug)]
pub enum Layout {
    /// Sliding tiles.
    Tiles(Box<tiles::internal::Layout>),
    /// The Towers of Hanoi.
    Hanoi(hanoi::internal::Layout),
    /// Vertex cover.
    VertexCover(vertex_cover::internal::Layout),
    /// A permutation puzzle.
    Permutation(permutation::internal::Layout),
}

impl Layout {
    /// Reads a manifest's own lines, and refuses groups whose values may not be combined so.
    pub fn parse(manifest: &Manifest) -> Result<Self> {
        let body = &manifest.body;
        match manifest.kind.as_str() {
            tiles::KIND => Ok(Self::Tiles(tiles::internal::Layout::parse(body)?.into())),
            hanoi::KIND => Ok(Self::Hanoi(hanoi::internal::Layout::parse(body)?)),
            vertex_cover::KIND => Ok(Self::VertexCover(vertex_cover::internal::Layout::parse(body)?)),
            permutation::KIND => Ok(Self::Permutation(permutation::internal::Layout::parse(body)?)),
            kind => Err(Error::new(ErrorKind::NewerFormat, format!("this pdbforge knows no problem of kind {kind:?}"))),
        }
    }

    /// Refuses tables whose headers are not those that its groups need.
    pub fn check_tables(&self, tables: &[(Id, &Header)]) -> Result<()> {
        match self {
            Self::Tiles(layout) => layout.check_tables(tables),
            Self::Hanoi(layout) => layout.check_tables(tables),
            Self::VertexCover(layout) => layout.check_tables(tables),
            Self::Permutation(layout) => layout.check_tables(tables),
        }
    }
}
