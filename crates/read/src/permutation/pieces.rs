//! Reads the piece in each place: every orbit's pieces in turn, or those of some orbits under their names.

use pdbforge_core::permutation::{Orbit, Puzzle, State};

use crate::faults::{Fault, PieceFault, quoted};
use crate::rows::words::{is_among, is_digits, without_zero_fraction};

const BRACKETS: [char; 6] = ['[', ']', '{', '}', '(', ')'];
/// What programs print around a list, as in `array([1, 2])`.
const WRAPPERS: &str = "array np.array numpy.array tensor list Permutation";

pub struct Listed {
    /// More than one for a list of lists.
    pub states: Vec<State>,
    pub counts_from_zero: bool,
}

/// A text's words. A heading such as `corners:` is one, with its colon.
pub fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for part in text.split(|c: char| c.is_whitespace() || ",;|\"".contains(c) || BRACKETS.contains(&c)) {
        for word in part.split_inclusive(':') {
            let unquoted = word.strip_prefix('\'').and_then(|word| word.strip_suffix('\''));
            words.push(without_zero_fraction(unquoted.unwrap_or(word)));
        }
    }
    words
}

/// The orbit that a word such as `corners:` names.
pub fn heading(puzzle: &Puzzle, word: &str) -> Option<usize> {
    let name = word.strip_suffix(':')?;
    puzzle.orbits().iter().position(|orbit| orbit.name().eq_ignore_ascii_case(name))
}

/// Whether a word names a piece, with any twist, or has the letters of one in another order, as `UFR` has of `URF`.
pub fn resembles_piece(puzzle: &Puzzle, word: &str) -> bool {
    let name = word.trim_start_matches('-').split(['+', '-']).next().unwrap_or_default();
    for piece in puzzle.orbits().iter().flat_map(Orbit::pieces) {
        if piece.len() == name.len() && sorted_letters(piece) == sorted_letters(name) {
            return true;
        }
    }
    false
}

fn sorted_letters(name: &str) -> Vec<u8> {
    let mut letters = name.to_ascii_uppercase().into_bytes();
    letters.sort_unstable();
    letters
}

pub fn count(puzzle: &Puzzle) -> usize {
    puzzle.orbits().iter().map(|orbit| orbit.pieces().len()).sum()
}

pub fn read(text: &str, puzzle: &Puzzle) -> Result<Listed, Fault> {
    let text = match text.trim().split_once('(') {
        Some((name, list)) if is_among(name, WRAPPERS) && list.starts_with('[') => list.trim_end_matches(')'),
        _ => text,
    };
    let mut listed = Listed { states: Vec::new(), counts_from_zero: false };
    for list in lists(text, puzzle)? {
        let mut bytes = Vec::new();
        for (orbit, own) in puzzle.orbits().iter().zip(by_orbit(&list, puzzle)?) {
            let home: Vec<&str> = orbit.pieces().iter().map(String::as_str).collect();
            let own = own.unwrap_or(&home);
            let from_zero = counts_from_zero(own, orbit);
            listed.counts_from_zero |= from_zero;
            bytes.extend(orbit_bytes(own, orbit, from_zero, puzzle.is_distinct())?);
        }
        listed.states.push(puzzle.state(&bytes)?);
    }
    Ok(listed)
}

/// The words of each state. Brackets may hold a state, an orbit or a row, but not a cycle.
fn lists<'a>(text: &'a str, puzzle: &Puzzle) -> Result<Vec<Vec<&'a str>>, Fault> {
    let parts: Vec<_> = text.split(BRACKETS).map(words).filter(|part| !part.is_empty()).collect();
    // Python writes a tuple with a space after each comma, and nobody writes a cycle so.
    if text.contains('(') && (!text.contains(", ") || text.contains(")(")) {
        return Err(PieceFault::Cycles.into());
    }
    let is_headed = parts.iter().flatten().any(|word| heading(puzzle, word).is_some());
    if !is_headed && !parts.is_empty() && parts.iter().all(|part| part.len() == count(puzzle)) {
        return Ok(parts);
    }
    let are_orbits = parts.iter().map(Vec::len).eq(puzzle.orbits().iter().map(|orbit| orbit.pieces().len()));
    let are_rows = !text.contains(['(', '{']) && parts.iter().all(|part| part.len() == parts[0].len());
    if parts.len() > 1 && !is_headed && !are_orbits && !are_rows {
        let lengths: Vec<_> = parts.iter().take(8).map(Vec::len).collect();
        return Err(PieceFault::Parts { lengths, places: count(puzzle) }.into());
    }
    Ok(vec![parts.concat()])
}

/// Each orbit's words, or none for an orbit that is left out.
fn by_orbit<'a>(words: &'a [&'a str], puzzle: &Puzzle) -> Result<Vec<Option<&'a [&'a str]>>, Fault> {
    let orbits = puzzle.orbits();
    let mut lists = vec![None; orbits.len()];
    if words.first().is_some_and(|first| heading(puzzle, first).is_some()) {
        for section in words.chunk_by(|_, next| heading(puzzle, next).is_none()) {
            if let Some(orbit) = heading(puzzle, section[0])
                && lists[orbit].replace(&section[1..]).is_some()
            {
                return Err(PieceFault::HeadingTwice(section[0].to_owned()).into());
            }
        }
        return Ok(lists);
    }
    let mut rest = words;
    for (at, orbit) in orbits.iter().enumerate() {
        let is_last = at + 1 == orbits.len();
        let (own, others) = rest.split_at(if is_last { rest.len() } else { orbit.pieces().len().min(rest.len()) });
        lists[at] = Some(own);
        rest = others;
    }
    Ok(lists)
}

/// A word's sign, its number and its twist, as in `-3` or `3+1`.
fn numbered(word: &str) -> Option<(&str, usize, &str)> {
    let (sign, rest) = word.split_at(usize::from(word.starts_with(['-', '+'])));
    let (digits, twist) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
    if !is_digits(digits) {
        return None;
    }
    Some((sign, digits.parse().ok()?, twist))
}

/// Whether an orbit's pieces are named 1 to n, and these words are numbers from 0 to n - 1.
fn counts_from_zero(words: &[&str], orbit: &Orbit) -> bool {
    let mut has_zero = false;
    for word in words {
        match numbered(word) {
            Some((_, number, _)) if number < orbit.pieces().len() => has_zero |= number == 0,
            _ => return false,
        }
    }
    has_zero && (1..).zip(orbit.pieces()).all(|(number, name): (usize, _)| *name == number.to_string())
}

fn orbit_bytes(words: &[&str], orbit: &Orbit, from_zero: bool, is_distinct: bool) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    for word in words {
        let name = match numbered(word) {
            Some((sign, number, twist)) if from_zero => format!("{sign}{}{twist}", number + 1),
            Some((sign, number, twist)) if orbit.piece(word).is_err() => format!("{sign}{number}{twist}"),
            _ => (*word).to_owned(),
        };
        let (piece, twist) = orbit.piece(&name)?;
        let is_twice = bytes.iter().any(|byte| byte / orbit.orientations() == piece);
        if is_twice && from_zero && is_distinct {
            return Err(PieceFault::TwiceFromZero { orbit: orbit.name().to_owned(), piece: quoted(word) }.into());
        }
        bytes.push(piece * orbit.orientations() + twist);
    }
    let wanted = orbit.pieces().len();
    if words.len() != wanted {
        return Err(PieceFault::Miscount { orbit: orbit.name().to_owned(), wanted, found: words.len() }.into());
    }
    Ok(bytes)
}
