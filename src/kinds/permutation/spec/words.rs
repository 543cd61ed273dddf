//! How a spec names pieces and orbits.

use pdbforge_core::permutation::Orbit;

use crate::document::{Value, nearest};
use crate::error::Result;

/// What stands between spaces and commas.
pub fn split(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty())
}

/// The words of a text, or of a list of texts and numbers.
pub fn read(value: Value<'_>) -> Result<Vec<String>> {
    let mut words = Vec::new();
    for item in value.as_list().unwrap_or(vec![value]) {
        match item.integer() {
            Ok(number) => words.push(number.to_string()),
            Err(_) => words.extend(split(item.text()?).map(str::to_owned)),
        }
    }
    Ok(words)
}

/// A value that is about one orbit.
pub struct ForOrbit<'a> {
    pub orbit: &'a Orbit,
    /// The number of the orbit's first piece.
    pub first: usize,
    pub value: Value<'a>,
}

impl<'a> ForOrbit<'a> {
    /// Finds the orbit that a value's key names. The key may also be a misspelling of `other_keys`.
    pub fn by_key(orbits: &'a [Orbit], other_keys: &[&'a str], value: Value<'a>) -> Result<Self> {
        let mut first = 0;
        for orbit in orbits {
            if orbit.name().eq_ignore_ascii_case(value.key) {
                return Ok(Self { orbit, first, value });
            }
            first += orbit.pieces().len();
        }
        let nearest = nearest(value.key, orbits.iter().map(Orbit::name).chain(other_keys.iter().copied()));
        Err(value.error(format!("there is no orbit {:?}; did you mean `{nearest}`?", value.key)))
    }
}

/// Pieces by name, ranges such as `1-6` or `UR-DF`, or `all` if no piece is called that.
pub fn pieces(orbit: &Orbit, value: Value<'_>) -> Result<Vec<usize>> {
    let mut pieces = Vec::new();
    for word in read(value)? {
        if word.eq_ignore_ascii_case("all") && orbit.piece(&word).is_err() {
            pieces.extend(0..orbit.pieces().len());
            continue;
        }
        let (first, last) = word.split_once('-').unwrap_or((&word, &word));
        let first = untwisted_piece(orbit, first, value)?;
        let last = untwisted_piece(orbit, last, value)?;
        if first > last {
            return Err(value.error(format!("the range {word} runs backward")));
        }
        pieces.extend(first..=last);
    }
    Ok(pieces)
}

fn untwisted_piece(orbit: &Orbit, name: &str, value: Value<'_>) -> Result<usize> {
    let (piece, twist) = orbit.piece(name).map_err(|cause| value.error(cause))?;
    if twist != 0 {
        return Err(value.error(format!("a group keeps pieces, and {name} has a twist")));
    }
    Ok(piece.into())
}
