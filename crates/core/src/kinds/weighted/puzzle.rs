//! The three sorts of problem that have costs.

use pdbforge_rules::System;

use super::tiles::{Metric, Mirror};
use super::{pieces, rules};
use crate::format::Lines;
use crate::{Error, Result, permutation, tiles};

/// The word for the kind `rules` in a spec and a manifest.
pub const KIND: &str = "rules";

/// The key of the first line of such a manifest's body. Its value is the kind.
pub(super) const TITLE: &str = "weighted";

/// A problem with costs, as its spec has it.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "a database has only one")]
pub enum Puzzle {
    /// Variables, rules and goals.
    Rules(System),
    /// A board, and what its moves are.
    Tiles(tiles::Puzzle, Metric),
    /// Orbits and moves, and each move's cost.
    Permutation(permutation::Puzzle, Vec<u32>),
}

impl Puzzle {
    /// Its kind's word in a spec and a manifest.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Rules(_) => KIND,
            Self::Tiles(..) => tiles::KIND,
            Self::Permutation(..) => permutation::KIND,
        }
    }

    /// The same problem as variables and rules.
    pub fn system(&self) -> System {
        match self {
            Self::Rules(system) => system.clone(),
            Self::Tiles(puzzle, metric) => super::tiles::system(puzzle, metric),
            Self::Permutation(puzzle, costs) => pieces::system(puzzle, costs),
        }
    }

    /// Why a state's mirror image cannot be looked up in its place, if it cannot.
    pub fn forbids_reflection(&self) -> Option<String> {
        self.mirror().err()
    }

    pub(super) fn mirror(&self) -> Result<Mirror, String> {
        match self {
            Self::Tiles(puzzle, metric) => Mirror::new(puzzle, metric),
            _ => Err("only a board of tiles can be reflected".to_owned()),
        }
    }

    pub(super) fn to_text(&self) -> String {
        let lines = match self {
            Self::Rules(system) => rules::to_text(system),
            Self::Tiles(puzzle, metric) => super::tiles::to_text(puzzle, metric),
            Self::Permutation(puzzle, costs) => pieces::to_text(puzzle, costs),
        };
        Lines::line(TITLE, [self.kind()]) + &lines
    }

    pub(super) fn parse(lines: &mut Lines<'_>) -> Result<Self> {
        match lines.one::<String>(TITLE)?.as_str() {
            KIND => rules::parse(lines).map(Self::Rules),
            tiles::KIND => super::tiles::parse(lines).map(|(puzzle, metric)| Self::Tiles(puzzle, metric)),
            permutation::KIND => pieces::parse(lines).map(|(puzzle, costs)| Self::Permutation(puzzle, costs)),
            _ => Err(Error::damaged("its kind of problem has no costs")),
        }
    }
}
