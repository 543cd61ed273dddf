//! Makes the moves of a text on some disks.

use pdbforge_core::hanoi::{Puzzle, State};

use crate::faults::Fault;
use crate::steps::{Refusal, make_each};

const FORMS: &str = "two pegs as in 1>0, with any disk before them as in 2:1>0";

/// The state that some moves leave.
pub fn apply(text: &str, mut state: State, puzzle: &Puzzle) -> Result<State, Fault> {
    make_each(text, |word| {
        let (disk, from, to) = numbers_of(word).ok_or(Refusal::Unknown(FORMS))?;
        let (next, step) = puzzle.between(state, from, to).ok_or(Refusal::NotAllowed)?;
        if step.from != from || disk.is_some_and(|disk| disk != step.disk) {
            return Err(Refusal::NotAllowed);
        }
        state = next;
        Ok(())
    })?;
    Ok(state)
}

fn numbers_of(word: &str) -> Option<(Option<u8>, u8, u8)> {
    let (disk, pegs) = match word.split_once(':') {
        Some((disk, pegs)) => (Some(disk.parse().ok()?), pegs),
        None => (None, word),
    };
    let (from, to) = pegs.split_once('>')?;
    Some((disk, from.parse().ok()?, to.parse().ok()?))
}
