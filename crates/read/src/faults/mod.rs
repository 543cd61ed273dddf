//! Why a text cannot be read, as values.
//!
//! Each is displayed in the command's words. A front end that needs other words matches on the value.
#![allow(missing_docs, reason = "each fault is described by its message")]

mod cubes;
mod definitions;
mod generators;
mod hanoi;
mod lines;
mod moves;
mod pieces;
mod rules;
mod steps;
mod subgraphs;
mod text;
mod tiles;

pub use cubes::CubeFault;
pub use definitions::{DefinitionFault, KeyFault, ListFault};
pub use generators::GeneratorFault;
pub use hanoi::HanoiFault;
pub use lines::LineFault;
pub use moves::{MoveFault, Turn};
pub use pieces::PieceFault;
pub use rules::RulesFault;
pub use steps::StepFault;
pub use subgraphs::SubgraphFault;
pub use text::{Quoted, quoted};
pub use tiles::{TileFault, Way};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Line(#[from] LineFault),
    #[error(transparent)]
    Tiles(#[from] TileFault),
    #[error(transparent)]
    Hanoi(#[from] HanoiFault),
    #[error(transparent)]
    Moves(#[from] MoveFault),
    #[error(transparent)]
    Pieces(#[from] PieceFault),
    #[error(transparent)]
    Cube(#[from] CubeFault),
    #[error(transparent)]
    Definition(#[from] DefinitionFault),
    #[error(transparent)]
    Generator(#[from] GeneratorFault),
    #[error(transparent)]
    Subgraph(#[from] SubgraphFault),
    #[error(transparent)]
    Rules(#[from] RulesFault),
    #[error(transparent)]
    Step(#[from] StepFault),
    /// Another crate's refusal, such as the core's of an unsolvable state.
    #[error("{0}")]
    InWords(String),

    // These place another fault.
    #[error("{fault} (lines {first} to {last})")]
    OfLines { fault: Box<Fault>, first: usize, last: usize },
    #[error("on line {line}: {fault}")]
    OnLine { fault: Box<Fault>, line: usize },
    #[error("{name:.40}: {fault}")]
    OfName { fault: Box<Fault>, name: String },
    #[error("in the goal, {0}")]
    InGoalPattern(Box<Fault>),
    #[error("its goal cannot be used (line {line}: {fault})")]
    OfGoal { fault: Box<Fault>, line: usize },
    #[error("line {line} gives a goal that is not this database's, which is {own} ({fault})")]
    OfOtherGoal { fault: Box<Fault>, line: usize, own: String },
    #[error("with `{label:.40}{mark}` taken as a label, {fault}")]
    AfterLabel { fault: Box<Fault>, label: String, mark: char },
    #[error("as pieces, {0}; if these are moves that have run together, put spaces between them")]
    AsPieces(Box<Fault>),
    #[error("with its faces in the order U L F R B D, {0}")]
    InNetOrder(Box<Fault>),
    #[error("{0}; the faces go U R F D L B or U L F R B D, each row by row")]
    InNoOrder(Box<Fault>),
    #[error("{0}; for a partial goal, give this file to `pdbforge new --goal`")]
    AsWholeState(Box<Fault>),
}

impl From<pdbforge_core::Error> for Fault {
    fn from(error: pdbforge_core::Error) -> Self {
        Self::InWords(error.to_string())
    }
}
