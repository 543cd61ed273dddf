//! The list of the kinds of problem. Nothing else in this crate need name one, outside its own folder.

pub mod hanoi;
pub mod permutation;
pub mod tiles;
pub mod vertex_cover;
pub mod weighted;

use crate::error::ensure_sound;
use crate::format::{Header, Manifest, TableKind};
use crate::kind::Kind;
use crate::puzzle_kind::PuzzleKind;
use crate::{Error, ErrorKind, Id, Result, Table};

/// A database's heuristic, by its kind of problem.
#[derive(Debug)]
#[non_exhaustive]
pub enum Heuristic {
    /// Sliding tiles.
    Tiles(tiles::Heuristic),
    /// The Towers of Hanoi.
    Hanoi(hanoi::Heuristic),
    /// Vertex cover.
    VertexCover(vertex_cover::Heuristic),
    /// A permutation puzzle.
    Permutation(permutation::Heuristic),
    /// Rules; or tiles or a permutation puzzle whose moves have costs, or whose groups share them.
    Weighted(weighted::Heuristic),
}

const KINDS: &[Entry] = &[
    Entry::of::<tiles::Heuristic>(tiles::KIND, &[tiles::Pattern::TABLE, tiles::ConflictSet::TABLE], |body, tables| {
        Kind::open(body, tables).map(Heuristic::Tiles)
    }),
    Entry::of::<hanoi::Heuristic>(hanoi::KIND, &[hanoi::Pattern::TABLE], |body, tables| {
        Kind::open(body, tables).map(Heuristic::Hanoi)
    }),
    Entry::of::<vertex_cover::Heuristic>(vertex_cover::KIND, &[vertex_cover::Pattern::TABLE], |body, tables| {
        Kind::open(body, tables).map(Heuristic::VertexCover)
    }),
    Entry::of::<permutation::Heuristic>(permutation::KIND, permutation::TABLE_KINDS, |body, tables| {
        Kind::open(body, tables).map(Heuristic::Permutation)
    }),
    WEIGHTED,
];

/// It serves tiles and permutation puzzles too, if their manifests say so.
const WEIGHTED: Entry = Entry::of::<weighted::Heuristic>(weighted::KIND, &[TableKind::WEIGHTED], |body, tables| {
    Kind::open(body, tables).map(Heuristic::Weighted)
});

impl Heuristic {
    /// The size and the goal of a sliding-tile database, with costs or without.
    pub fn board(&self) -> Option<&tiles::Puzzle> {
        match self {
            Self::Tiles(heuristic) => Some(heuristic.puzzle()),
            Self::Weighted(heuristic) => match heuristic.layout().puzzle() {
                weighted::Puzzle::Tiles(puzzle, _) => Some(puzzle),
                _ => None,
            },
            _ => None,
        }
    }

    pub(crate) fn as_kind(&self) -> &dyn Kind {
        match self {
            Self::Tiles(heuristic) => heuristic,
            Self::Hanoi(heuristic) => heuristic,
            Self::VertexCover(heuristic) => heuristic,
            Self::Permutation(heuristic) => heuristic,
            Self::Weighted(heuristic) => heuristic,
        }
    }

    pub(crate) fn as_puzzle(&self) -> Result<&dyn PuzzleKind> {
        match self {
            Self::Tiles(heuristic) => Ok(heuristic),
            Self::Hanoi(heuristic) => Ok(heuristic),
            Self::Permutation(heuristic) => Ok(heuristic),
            Self::Weighted(heuristic) => Ok(heuristic),
            Self::VertexCover(_) => {
                Err(Error::new(ErrorKind::WrongKind, "vertex cover is no puzzle: it has no moves, and one goal"))
            }
        }
    }

    /// The only way to one, so that none is made without its checks.
    pub(crate) fn open(manifest: &Manifest, tables: &[Table]) -> Result<Self> {
        let headers: Vec<&Header> = tables.iter().map(Table::header).collect();
        check_headers(manifest, &headers)?;
        (Entry::of_manifest(manifest)?.open)(&manifest.body, tables)
    }
}

/// The word for each kind of problem, in specs and manifests.
pub fn kind_names() -> impl Iterator<Item = &'static str> {
    KINDS.iter().map(|entry| entry.name)
}

/// Holds a manifest to every rule of a spec that can be checked without its tables.
pub fn check_manifest(manifest: &Manifest) -> Result<()> {
    (Entry::of_manifest(manifest)?.check_body)(&manifest.body)
}

/// Holds a manifest to every rule of a spec, given the header of each of its tables.
pub fn check_headers(manifest: &Manifest, headers: &[&Header]) -> Result<()> {
    for header in headers {
        if !KINDS.iter().any(|entry| entry.table_kinds.contains(&header.kind)) {
            let cause = format!("this pdbforge knows no table of kind {}", header.kind.0);
            return Err(Error::new(ErrorKind::NewerFormat, cause));
        }
    }
    let tables: Vec<(Id, &Header)> = manifest.tables.iter().copied().zip(headers.iter().copied()).collect();
    (Entry::of_manifest(manifest)?.check_tables)(&manifest.body, &tables)
}

type Open = fn(&str, &[Table]) -> Result<Heuristic>;
type CheckTables = fn(&str, &[(Id, &Header)]) -> Result<()>;

/// What can be asked of a kind before there is a heuristic of it.
struct Entry {
    name: &'static str,
    table_kinds: &'static [TableKind],
    check_body: fn(&str) -> Result<()>,
    check_tables: CheckTables,
    open: Open,
}

impl Entry {
    const fn of<K: Kind>(name: &'static str, table_kinds: &'static [TableKind], open: Open) -> Self {
        Self { name, table_kinds, check_body: K::check_body, check_tables: K::check_tables, open }
    }

    fn of_manifest(manifest: &Manifest) -> Result<&'static Self> {
        let name = &manifest.kind;
        if let Some(own) = weighted::Layout::kind_in(&manifest.body) {
            ensure_sound!(own == name, "it is of kind {name:?}, and its lines are those of {own:?}");
            return Ok(&WEIGHTED);
        }
        let unknown = || Error::new(ErrorKind::NewerFormat, format!("this pdbforge knows no problem of kind {name:?}"));
        KINDS.iter().find(|entry| entry.name == name).ok_or_else(unknown)
    }
}
