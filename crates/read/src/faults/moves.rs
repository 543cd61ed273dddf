//! Faults of scrambles.

use super::text::Quoted;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MoveFault {
    #[error("there is no move {word}; {}", known(.moves))]
    Unknown { word: Quoted, moves: Vec<String> },
    #[error(
        "there is no move {word}; {}; this puzzle has names such as {name}, so moves must have spaces between them",
        known(.moves)
    )]
    UnknownCapitals { word: Quoted, moves: Vec<String>, name: String },
    #[error(
        "there is no move {word}: it {} {turn}, and only this puzzle's own moves can be read{}",
        if *.is_whole_word { "is" } else { "holds" },
        if *.may_be_repeat { "; for a repeat, write `(…)2`" } else { "" }
    )]
    OtherTurn { word: Quoted, turn: Turn, is_whole_word: bool, may_be_repeat: bool },

    #[error("{word} can be read in two ways: as `{one}`, or as `{other}`; put spaces between the moves")]
    TwoCuts { word: Quoted, one: String, other: String },
    #[error("{0} can be read in two ways: `-` marks an inverse, or it sets moves apart; put spaces between the moves")]
    UnclearHyphen(Quoted),
    #[error(
        "an `x` right after a bracket can be read in two ways; put a space before a rotation, and for a repeat write \
         `(…)2`"
    )]
    UnclearTimes,
    #[error(
        "{0} after a bracket can be read in two ways: as a count, or as a move; write `^` before a count, or a space \
         before a move"
    )]
    UnclearCount(Quoted),
    #[error(
        "this can be read in two ways: as a commutator, or as a list like that on line {list_line}; write lists \
         without square brackets"
    )]
    UnclearBrackets { list_line: usize },
    #[error(
        "this can be read in two ways: {label} is a label, or {}; give it another label, or write it as in `[A: B]` or \
         `A B`",
        if *.mark == ':' { "the first part of a conjugate" } else { "the first move" }
    )]
    UnclearLabel { label: Quoted, mark: char },
    #[error("{0} names a solution, which is no instance; put `#` before it")]
    Solution(Quoted),

    #[error("{sign:?} has no meaning in a scramble, at {rest}")]
    Meaningless { sign: char, rest: Quoted },
    #[error("moves are missing at the end")]
    MissingAtEnd,
    #[error("moves are missing before {0}")]
    MissingBefore(Quoted),
    #[error("a colon makes a conjugate only in square brackets, as in `[A: B]`")]
    BareColon,
    #[error("a commutator has two parts, as in `[A, B]`, and this has more")]
    LongCommutator,
    #[error("`{0}` closes no bracket")]
    NeverOpened(char),
    #[error("`{0}` is never closed")]
    NeverClosed(char),
    #[error("`{open}` must be closed by `{close}`, and `{found}` comes first")]
    Mismatched { open: char, close: char, found: char },
    #[error("brackets may be nested at most {most} deep")]
    TooDeep { most: usize },
    #[error("a scramble may have at most {most} moves when it is written out, and this has more")]
    TooLong { most: u64 },
}

/// What cubers write that is no turn of one face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Turn {
    #[error("a wide turn")]
    Wide,
    #[error("a wide turn or a tip, as a face's small letter is")]
    SmallLetter,
    #[error("a wide turn or a slice")]
    Layered,
    #[error("a slice")]
    Slice,
    #[error("a rotation")]
    Rotation,
}

fn known(moves: &[String]) -> String {
    format!("the moves are {}, each with any power, as in {}^2", moves.join(" "), moves[0])
}
