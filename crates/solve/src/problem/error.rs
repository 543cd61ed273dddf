//! Why a problem cannot be had, or solved.

use std::fmt;

/// Why a problem cannot be had, or solved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// What was asked for cannot be done, for this reason.
    Refused(String),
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
            "only tiles and permutation puzzles have a fast search; for a graph, `pdbforge cover --time-limit` gives a \
             good cover"
                .to_owned(),
        )
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(cause) | Self::Tables(cause) => f.write_str(cause),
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
