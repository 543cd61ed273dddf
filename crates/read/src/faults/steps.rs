//! Faults of moves that are to be made on a state. A move's `number` counts from 1.

use super::text::Quoted;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StepFault {
    #[error("move {number}, {word}, is none: a move is {forms}")]
    Unknown { number: usize, word: Quoted, forms: &'static str },
    #[error("move {number}, {word}, cannot be made on the state that the moves before it leave")]
    NotAllowed { number: usize, word: Quoted },
}
