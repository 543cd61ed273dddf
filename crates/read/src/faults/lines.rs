//! Faults of a file's lines, tables and goals, whatever the puzzle.

use super::text::Quoted;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LineFault {
    #[error("this is not text: it holds a zero byte")]
    ZeroByte,
    #[error("a line may be at most {mebibytes} MiB long")]
    TooLong { mebibytes: usize },
    #[error("this line was not understood")]
    NotUnderstood,
    #[error("no state follows this title or header")]
    LastIsTitle,
    #[error("{0} follows the instance, where only figures may; if it is a remark, put `#` before it")]
    Remark(Quoted),

    #[error("the header has {header} columns, and this line has {found}")]
    Columns { header: usize, found: usize },
    #[error("the column {0} is empty")]
    EmptyColumn(Quoted),
    #[error(
        "this can be read in two ways: the instance is under {0}, or under {1}; leave one out, or call it `goal` if it \
         is the goal"
    )]
    TwoColumns(Quoted, Quoted),

    #[error("no goal follows this heading")]
    NoGoal,
    #[error("a goal is one state, and this has {0}")]
    NotOneGoal(usize),
    #[error(
        "its goal can be read in two ways: as that of line {0}, or of line {1}; give the file one goal, or each \
         instance its own"
    )]
    TwoGoals(usize, usize),
    #[error(
        "line {line} gives a goal that is not this database's, which is {own}; use a spec with that goal or, if that \
         is one more instance, give it another name"
    )]
    OtherGoal { line: usize, own: String },
}
