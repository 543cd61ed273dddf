//! Faults of other tools' files: the definitions and states of twsearch, ksolve and cubing.js.

use pdbforge_core::permutation::MAX_MOVES;

use super::text::Quoted;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DefinitionFault {
    #[error("this defines no orbit of pieces")]
    NoOrbit,
    #[error("this defines no move")]
    NoMove,
    #[error("there is a goal already")]
    SecondGoal,
    #[error("the move {0} is defined twice")]
    MoveTwice(String),
    #[error("the move {0} is past the {MAX_MOVES} that a puzzle may have")]
    TooManyMoves(String),
    #[error(
        "every power of a move is a move, and those of {0} go past the {MAX_MOVES} moves that a puzzle may have; leave \
         some moves out"
    )]
    TooManyPowers(String),
    #[error("{orbit:.40}: {fault}")]
    List { orbit: String, fault: ListFault },

    #[error("this is not JSON: {0}")]
    NotJson(String),
    #[error("this is no JSON object")]
    NotObject,
    #[error("{key} {fault}")]
    Key { key: Quoted, fault: KeyFault },
    #[error(
        "this is a competition's file of scrambles, as the WCA's TNoodle writes it, and may have several puzzles; give \
         one event's scrambles instead, one a line"
    )]
    Competition,

    #[error(
        "{0} is none of `Name NAME`, `Set NAME PIECES ORIENTATIONS`, `Solved`, `Move NAME`, `MoveAlias NAME MOVE` and \
         `MoveSequence NAME MOVES`"
    )]
    UnknownLine(Quoted),
    #[error("`{0}` bandages the puzzle, and here every move can always be made")]
    Bandage(&'static str),
    #[error("`{0}` forbids moves, and here every move can always be made")]
    ForbiddenMoves(&'static str),
    #[error("`ParallelMoves` is not needed, since moves that commute are found; remove it")]
    ParallelMoves,
    #[error("`Ignore` is not supported; in `Solved`, give such pieces one number and the twist `?`")]
    Ignore,
    #[error("`Scramble` or `ScrambleAlg` belongs here, and not {0}")]
    NotScramble(Quoted),
    #[error("this {0:.40} has no `End`")]
    NoEnd(String),
    #[error("an orbit's name or `End` belongs here, and not {0}")]
    NotOrbit(Quoted),
    #[error("no line of pieces follows {0}")]
    NoPieces(Quoted),
    #[error("{0} is no number from 0 to 65535")]
    NotNumber(Quoted),
    #[error("pieces count from 1 here, and this has a 0")]
    PieceZero,
}

/// What is wrong with the pieces and twists that a file lists for one orbit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ListFault {
    #[error("there is no such orbit; there are {}", .0.join(" "))]
    UnknownOrbit(Vec<String>),
    #[error("it stands twice")]
    Twice,
    #[error("it has {wanted} pieces, and {found} are listed")]
    PieceCount { wanted: usize, found: usize },
    #[error("it has {wanted} pieces, and {found} twists are listed")]
    TwistCount { wanted: usize, found: usize },
    #[error("the twist {twist} is out of range: its are 0 to {highest}")]
    TwistRange { twist: usize, highest: u8 },
    #[error("it has no piece named {0}, counted from 1; is this file for another definition?")]
    UnknownPiece(usize),
    #[error("the twist of piece {0}, counted from 1, matters in this puzzle, and is not given")]
    MissingTwist(usize),
    #[error("this move is no permutation of its pieces")]
    NoPermutation,
    #[error("a move's twist cannot be `?`")]
    UnknownTwistOfMove,
    #[error("it moves pieces, and may only make them alike")]
    MovesPieces,
    #[error("a goal with twisted pieces is not supported; count twists from the goal")]
    TwistedGoal,
    #[error("the twist matters for some pieces {0}, and not for others")]
    MixedTwists(usize),
}

/// What is wrong with one key of a JSON object.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum KeyFault {
    #[error("is missing")]
    Missing,
    #[error("is missing, so this is no KPuzzle definition; a pattern is for `solve` or `--goal`")]
    MissingOrbits,
    #[error("is not supported; the keys here are {}", .0.join(", "))]
    Unknown(&'static [&'static str]),
    #[error("is not supported, and may change the puzzle; the keys here are {}", .0.join(", "))]
    UnknownStructure(&'static [&'static str]),
    #[error(
        "is that of an early cubing.js, whose form is not read; export the puzzle from a later one, which writes \
         `defaultPattern`"
    )]
    EarlyForm,
    #[error("must hold an object")]
    NotObject,
    #[error("must be a list")]
    NotList,
    #[error("must be a text")]
    NotText,
    #[error("must be a number from 0 to 65535")]
    NotNumber,
    #[error("must be a list of numbers from 0 to 65535")]
    NotNumbers,
    #[error("must be a list of whole numbers")]
    NotWholeNumbers,
    #[error("must have 0 or 1 for each twist: one that matters in part is not supported")]
    PartialTwist,
}
