//! Why a problem cannot be had, or solved.

use std::fmt;

use pdbforge_read::faults::{Fault, TileFault};

/// Why a problem cannot be had, or solved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// What was asked for cannot be done, for this reason.
    Refused(String),
    /// A GPU has failed, or has too little memory.
    Device(String),
    /// A search gave moves that do not solve its instance.
    WrongMoves,
    /// An answer [refutes](super::Answer::refutes_heuristic) the database.
    Overestimates,
    /// The manifest or the database cannot be used.
    Database(pdbforge_core::Error),
    /// [Further tables](super::FurtherTables) cannot be built or opened, for this reason.
    Tables(String),
}

impl Error {
    pub(crate) fn one_goal() -> Self {
        Self::Refused("this kind of problem has no other goal".to_owned())
    }

    pub(crate) fn only_optimal() -> Self {
        Self::Refused(
            "only tiles, permutation puzzles and rules have a fast search; for a graph, `pdbforge cover --time-limit` gives a \
             good cover"
                .to_owned(),
        )
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(cause) | Self::Tables(cause) | Self::Device(cause) => f.write_str(cause),
            Self::WrongMoves => f.write_str(
                "the search gave moves that do not solve the instance; `pdbforge verify --deep` says whether a table \
                 is at fault",
            ),
            Self::Overestimates => f.write_str(
                "the database overestimates, so no solution from it is proved optimal; `pdbforge verify --deep` finds \
                 the wrong table",
            ),
            Self::Database(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<pdbforge_core::Error> for Error {
    fn from(error: pdbforge_core::Error) -> Self {
        Self::Database(error)
    }
}

/// Puts a fast search's error into words.
pub(crate) fn of_search(error: pdbforge_search::Error) -> Error {
    match error {
        pdbforge_search::Error::StagesDoNotFit => Error::Refused(
            "the spec's stages do not fit together: one's moves cannot solve what the one before leaves".to_owned(),
        ),
        pdbforge_search::Error::ForeignStage => {
            Error::Tables("a stage's database is not one of this puzzle's".to_owned())
        }
    }
}

/// Puts a reader's fault into words for a program, which has a goal where the command has `--goal`.
pub(crate) fn of_reader(fault: Fault) -> Error {
    let Fault::Tiles(TileFault::Unsolvable { reachable }) = &fault else {
        return Error::Refused(fault.to_string());
    };
    let mut words = TileFault::Unsolvable { reachable: Vec::new() }.to_string();
    if !reachable.is_empty() {
        let goals: Vec<_> = reachable.iter().map(|name| format!("the goal `{name}`")).collect();
        words += &format!("; it can be solved with {}", goals.join(" or "));
    }
    Error::Refused(words)
}
