//! The ways to say which space a census is of.

use std::fmt;
use std::path::Path;

use pdbforge_read::permutation::generators;
use pdbforge_solve::permutation::read_definition;
use pdbforge_store::{Resolver, Store};

use super::space::Space;
use crate::document::{Section, Source};
use crate::error::{Result, fail};
use crate::kinds::{self, permutation, tiles};
use crate::spec::SpecText;

/// A whole puzzle, for a [`Census`](crate::Census): a board, the Towers of Hanoi, or a permutation puzzle of up to 4,096
/// moves.
pub struct StateSpace {
    /// What notes and errors call it.
    pub(super) name: String,
    pub(super) inner: Box<dyn Space>,
    /// What its reader has passed over.
    pub(super) notes: Vec<String>,
}

impl StateSpace {
    fn new(name: &str, inner: Box<dyn Space>) -> Self {
        Self { name: name.to_owned(), inner, notes: Vec::new() }
    }

    /// A sliding-tile board. The `goal` is `blank-last`, `blank-first` or `snail`.
    pub fn board(width: usize, height: usize, goal: &str) -> Result<Self> {
        Ok(Self::new(&format!("{width}x{height}"), tiles::space_of_board(width, height, goal)?))
    }

    /// The problem of a spec's TOML text, which errors call `name`. Its groups and tables are not read, and may be absent.
    pub fn parse_spec(name: &str, text: &str) -> Result<Self> {
        let source = Source { origin: name, text };
        let document = source.parse()?;
        let root = Section::root(source, &document);
        Ok(Self::new(name, kinds::of_spec(&root)?.space_of_spec(root)?))
    }

    /// The same for a file, or for a shipped spec, as [`Spec::load`](crate::Spec::load) finds them.
    pub fn load_spec(path: impl AsRef<Path>) -> Result<Self> {
        let SpecText { origin, text, .. } = SpecText::load(path.as_ref())?;
        Self::parse_spec(&origin, &text)
    }

    /// The problem of the database that `reference` names in the folder `store`. It reads no table.
    pub fn of_database(store: impl AsRef<Path>, reference: &str) -> Result<Self> {
        let store = Store::new(store);
        let manifest = store.manifest(store.find(reference)?.id)?;
        Ok(Self::new(reference, kinds::named(&manifest.kind)?.space_of_manifest(&manifest)?))
    }

    /// The puzzle of another tool's file, in any format that `pdbforge new` reads. `puzzle` chooses among a file's
    /// several. `goal` is the text of a KPuzzle pattern or, for lists of permutations, each sticker's colour.
    pub fn parse_definition(name: &str, text: &str, puzzle: Option<&str>, goal: Option<&str>) -> Result<Self> {
        let read = match generators::read(text, puzzle, goal) {
            Some(read) => read.map(|generated| (generated.notes.clone(), permutation::space_of_generated(generated))),
            None if puzzle.is_some() => fail!(Spec, "{name} defines one puzzle, so there is none to choose"),
            None => {
                read_definition(text, goal).map(|read| (read.notes.clone(), permutation::space_of_definition(&read)))
            }
        };
        match read {
            Ok((notes, space)) => Ok(Self { notes, ..Self::new(name, space?) }),
            Err(cause) => fail!(Spec, "{name}, {cause}"),
        }
    }

    /// The puzzle of some named permutations, each of which makes `new[i] = old[p[i]]`. `goal` has each sticker's colour;
    /// without it all differ. No inverses are added.
    pub fn of_generators(generators: &[(String, Vec<usize>)], goal: Option<&[String]>) -> Result<Self> {
        match generators::from_lists(generators, goal) {
            Ok(generated) => Ok(Self::new("generators", permutation::space_of_generated(generated)?)),
            Err(cause) => fail!(Spec, "{cause}"),
        }
    }
}

impl fmt::Debug for StateSpace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StateSpace").field("name", &self.name).finish_non_exhaustive()
    }
}
