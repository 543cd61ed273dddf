//! Makes the moves of a text on a state, one word at a time.

use crate::faults::{Fault, StepFault, quoted};

/// Why a word has not been made.
pub enum Refusal {
    /// It is no move. These are the forms of one, which complete "a move is".
    Unknown(&'static str),
    /// The state does not allow it.
    NotAllowed,
}

/// Gives `make` each word. Words are set apart by spaces, or by commas or semicolons that are outside round brackets.
pub fn make_each(text: &str, mut make: impl FnMut(&str) -> Result<(), Refusal>) -> Result<(), Fault> {
    let mut is_in_brackets = false;
    let is_gap = |c: char| {
        is_in_brackets = c == '(' || (is_in_brackets && c != ')');
        c.is_whitespace() || (!is_in_brackets && matches!(c, ',' | ';'))
    };
    for (number, word) in (1..).zip(text.split(is_gap).filter(|word| !word.is_empty())) {
        make(word).map_err(|refusal| match refusal {
            Refusal::Unknown(forms) => StepFault::Unknown { number, word: quoted(word), forms },
            Refusal::NotAllowed => StepFault::NotAllowed { number, word: quoted(word) },
        })?;
    }
    Ok(())
}
