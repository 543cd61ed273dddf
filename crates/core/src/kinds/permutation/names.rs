//! What pieces, orbits and moves may be called, and how a written name is found.

use crate::{Error, Result};

/// The most bytes in a name as a spec gives it.
const LONGEST_NAME: usize = 32;

/// Refuses what cannot be the name of a piece or an orbit.
pub(super) fn check_name(name: &str) -> Result<()> {
    if name.is_empty() || name.len() > LONGEST_NAME || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
        let name = format!("{name:.40}");
        return Err(Error::state(format!("the name {name:?} is not 1 to 32 letters, digits and `_`")));
    }
    Ok(())
}

/// Refuses a name that a scramble could not hold.
pub fn check_move_name(name: &str) -> Result<()> {
    let is_allowed = |c: char| c.is_alphanumeric() || "_'+-".contains(c);
    if name.is_empty() || name.len() > LONGEST_NAME || !name.chars().all(is_allowed) {
        return Err(Error::state("a move's name is 1 to 32 letters, digits and any of _ ' + -"));
    }
    Ok(())
}

/// The same for the name of a move or of one of its powers, which adds up to two digits and a `'`.
pub(super) fn check_power_name(name: &str) -> Result<()> {
    let mut base = name;
    if base.len() > LONGEST_NAME {
        base = base.strip_suffix('\'').unwrap_or(base);
    }
    for _ in 0..2 {
        if base.len() > LONGEST_NAME {
            base = base.strip_suffix(|c: char| c.is_ascii_digit()).unwrap_or(base);
        }
    }
    check_move_name(base)
}

/// The number of the name that is `word` or, with `any_case`, of the only one that differs just in case.
pub(super) fn find_name(names: &[String], word: &str, any_case: bool) -> Option<usize> {
    let exact = names.iter().position(|name| name == word);
    // On a big cube, which has an inner layer such as `2R`, the small letter `r` is a wide turn.
    let is_inner_layer =
        |name: &String| name.strip_prefix('2').is_some_and(|face| face.eq_ignore_ascii_case(base_of(word)));
    if exact.is_some() || !any_case || names.iter().any(is_inner_layer) {
        return exact;
    }
    let is_alike = |name: &String| name.eq_ignore_ascii_case(word);
    let first = names.iter().position(is_alike)?;
    if names[first + 1..].iter().any(is_alike) { None } else { Some(first) }
}

/// A name without its power, as `R` is of `R2'`.
fn base_of(name: &str) -> &str {
    name.trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit())
}
