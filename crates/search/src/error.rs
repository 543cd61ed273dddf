//! Why a fast search gives no solution.

/// Why a fast search gives no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// A stage's moves cannot solve what the stage before it leaves.
    StagesDoNotFit,
    /// A stage's database is that of another puzzle.
    ForeignStage,
}
