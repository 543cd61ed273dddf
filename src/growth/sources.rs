//! The ways to say which space a census is of.

use std::fmt;
use std::path::Path;

use pdbforge_read::permutation::generators::{self, Generated};
use pdbforge_read::rules::{is_psvn, read_psvn};
use pdbforge_read::tiles::parse_sides;
use pdbforge_solve::permutation::read_definition;
use pdbforge_solve::{ReadError, decode_text};
use pdbforge_store::{Resolver, Store};

use super::space::Whole;
use crate::document::{Section, Source};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::files;
use crate::kinds::{self, permutation, tiles};
use crate::spec::{Spec, SpecText};

/// A whole puzzle, for a [`Census`](crate::Census): a board, the Towers of Hanoi, a permutation puzzle of up to 4,096
/// moves, or a space of rules.
pub struct StateSpace {
    /// What notes and errors call it.
    pub(super) name: String,
    pub(super) inner: Whole,
    /// What its reader has passed over.
    pub(super) notes: Vec<String>,
}

impl StateSpace {
    fn new(name: &str, inner: impl Into<Whole>) -> Self {
        Self { name: name.to_owned(), inner: inner.into(), notes: Vec::new() }
    }

    fn of_generated(name: &str, mut generated: Generated) -> Result<Self> {
        let notes = std::mem::take(&mut generated.notes);
        Ok(Self { notes, ..Self::new(name, permutation::space_of_generated(generated)?) })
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

    /// The same for the keys and values of any structure that serde can write as TOML.
    pub fn from_value(name: &str, value: &impl serde::Serialize) -> Result<Self> {
        match toml::to_string(value) {
            Ok(text) => Self::parse_spec(name, &text),
            Err(cause) => fail!(Spec, "{name}: it cannot be written as TOML: {cause}"),
        }
    }

    /// What `pdbforge growth` takes: a board such as `6x2`, a file, a shipped spec's name, or a database of the folder
    /// `store`. It reads no table. `puzzle` and `goal` are that command's flags.
    pub fn open(store: impl AsRef<Path>, space: &str, puzzle: Option<&str>, goal: Option<&str>) -> Result<Self> {
        let path = Path::new(space);
        let sides = parse_sides(space);
        let is_spec = space.to_lowercase().ends_with(".toml");
        if sides.is_none() && !is_spec && (path.is_file() || path.components().count() > 1) {
            return Self::parse_definition(space, &read_text(path)?, puzzle, goal);
        }
        if puzzle.is_some() {
            fail!(Spec, "{space} is one puzzle, so there is none to choose");
        }
        if let Some((width, height)) = sides {
            return Self::board(width, height, goal.unwrap_or("blank-last"));
        }
        if goal.is_some() {
            fail!(Spec, "{space} has its own goal; only a board or another tool's file takes one");
        }
        let store = Store::new(store);
        // A fresh clone has the shipped specs' lock files, and none of their manifests.
        let is_shipped = Spec::all_shipped().any(|(name, _)| name == space);
        if is_spec || (is_shipped && store.lock(space)?.is_none_or(|lock| !store.is_built(lock.current()))) {
            let SpecText { origin, text, .. } = SpecText::load(path)?;
            return Self::parse_spec(&origin, &text);
        }
        let manifest = store.manifest(store.find(space).map_err(|error| with_hint(error.into(), space))?.id)?;
        Ok(Self::new(space, kinds::of_manifest(&manifest)?.space_of_manifest(&manifest)?))
    }

    /// The puzzle of another tool's file, in any format that `pdbforge new` reads. `puzzle` chooses among a file's
    /// several. `goal` is the path of a KPuzzle pattern or, for lists of permutations, each sticker's colour.
    pub fn parse_definition(name: &str, text: &str, puzzle: Option<&str>, goal: Option<&str>) -> Result<Self> {
        let placed = |cause: ReadError| Error::new(ErrorKind::Spec, format!("{name}, {cause}"));
        if is_psvn(text) || name.to_lowercase().ends_with(".psvn") {
            if puzzle.is_some() || goal.is_some() {
                fail!(Spec, "{name} is one state space, with its own goals");
            }
            return Ok(Self::new(name, Whole::of_rules(read_psvn(text).map_err(placed)?)));
        }
        if let Some(read) = generators::read(text, puzzle, goal) {
            return Self::of_generated(name, read.map_err(placed)?);
        }
        if puzzle.is_some() {
            fail!(Spec, "{name} is one puzzle, so there is none to choose");
        }
        let pattern = goal.map(|path| read_text(Path::new(path))).transpose()?;
        let definition = read_definition(text, pattern.as_deref()).map_err(placed)?;
        let space = permutation::space_of_definition(&definition)?;
        Ok(Self { notes: definition.notes, ..Self::new(name, space) })
    }

    /// The puzzle of some named permutations, each of which makes `new[i] = old[p[i]]`. `goal` has each sticker's colour;
    /// without it all differ. No inverses are added.
    pub fn from_generators(generators: &[(String, Vec<usize>)], goal: Option<&[String]>) -> Result<Self> {
        match generators::from_lists(generators, goal) {
            Ok(generated) => Self::of_generated("generators", generated),
            Err(cause) => fail!(Spec, "{cause}"),
        }
    }
}

fn read_text(path: &Path) -> Result<String> {
    let bytes = files::read(path, 16 << 20, "a definition or a pattern may be at most 16 MiB long")?;
    decode_text(&bytes).map_err(|cause| Error::new(ErrorKind::Spec, format!("{}, {cause}", path.display())))
}

/// Adds to the error for an unknown name what else it could have been.
fn with_hint(error: Error, space: &str) -> Error {
    if error.kind() != ErrorKind::Store(pdbforge_core::ErrorKind::Reference) {
        return error;
    }
    let mut message = format!("{error}\nnor is {space} a file, a shipped spec, or a board from 2x2 to 8x8");
    if let Some(name) = Spec::shipped_like(space) {
        message += &format!("; did you mean {name}?");
    }
    Error::new(error.kind(), message)
}

impl fmt::Debug for StateSpace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StateSpace").field("name", &self.name).finish_non_exhaustive()
    }
}
