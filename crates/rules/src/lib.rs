//! This crate is internal to pdbforge, and promises nothing.
//!
//! It has the general method of the paper's section 7. A [`System`] is a state space: variables, rules with costs, and
//! goals. A [`Group`] abstracts it to a smaller system, and the group's [`Partition`] says what that pays for each
//! rule. [`Moves`] makes a system's moves, forward or backward, and a [`Diagram`] numbers its states.

mod action;
mod diagram;
#[cfg(feature = "search")]
mod diagram_writer;
mod group;
mod moves;
mod partition;
#[cfg(feature = "search")]
mod pruning;
#[cfg(feature = "search")]
mod states;
mod system;

pub use action::Action;
pub use diagram::{Diagram, Place};
#[cfg(feature = "search")]
pub use diagram_writer::DiagramWriter;
pub use group::Group;
pub use moves::{Goals, Moves};
pub use partition::{Partition, Share};
#[cfg(feature = "search")]
pub use pruning::Pruning;
#[cfg(feature = "search")]
pub use states::StateSet;
pub use system::{Charge, Clause, Cost, Domain, Rule, System, Term, Variable, limits};
