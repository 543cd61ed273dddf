//! Reads states: scrambles, or the pieces in each place.

use pdbforge_loader::permutation::{Orbit, Puzzle, State};

use crate::input::{Instance, ReadError, content_lines};

/// Reads a state from each line: moves such as `R U' F2`, or the pieces, as [`write_state`] has them.
/// A label such as `1.` or `easy:` may come first. Titles above the first state are passed over.
pub fn read_states(text: &str, puzzle: &Puzzle) -> Vec<Result<Instance<State>, ReadError>> {
    let lines: Vec<_> =
        content_lines(text).map(|(line, text)| (line, words(text))).filter(|(_, words)| !words.is_empty()).collect();
    let is_title = |(_, words): &&(usize, Vec<&str>)| {
        let unknown = words
            .iter()
            .filter(|word| !is_move(puzzle, word) && !is_piece(puzzle, word) && heading(puzzle, word).is_none());
        unknown.clone().any(|word| is_prose(word)) && 2 * unknown.count() > words.len()
    };
    let titles = lines.iter().take_while(is_title).count().min(lines.len().saturating_sub(1));
    let instance = |(line, words): &(usize, Vec<&str>)| {
        let label =
            words[0].strip_suffix(['.', ':', ')']).filter(|_| words.len() > 1 && heading(puzzle, words[0]).is_none());
        let remark = label
            .filter(|label| is_prose(label))
            .map_or(String::new(), |_| format!("with `{}` taken as a label, ", words[0]));
        let state =
            read(&words[label.is_some().into()..], puzzle).map_err(|cause| ReadError::new(*line, remark + &cause))?;
        Ok(Instance { line: *line, label: label.map(str::to_owned), state })
    };
    lines[titles..].iter().map(instance).collect()
}

/// The piece in each place, with any twist. Each orbit's name comes before its pieces.
pub fn write_state(state: &State, puzzle: &Puzzle) -> String {
    let mut bytes = puzzle.pieces_of(state).into_iter();
    let written = |orbit: &Orbit| {
        let piece =
            |byte: u8| match (&orbit.pieces()[usize::from(byte / orbit.orientations())], byte % orbit.orientations()) {
                (name, 0) => name.clone(),
                (name, twist) => format!("{name}+{twist}"),
            };
        let pieces: Vec<_> = bytes.by_ref().take(orbit.pieces().len()).map(piece).collect();
        format!("{}: {}", orbit.name(), pieces.join(" "))
    };
    puzzle.orbits().iter().map(written).collect::<Vec<_>>().join("; ")
}

fn words(line: &str) -> Vec<&str> {
    let parts = line.split(|c: char| c.is_whitespace() || ",;|\"[]".contains(c));
    parts.flat_map(|part| part.split_inclusive(':')).filter(|word| !word.is_empty()).collect()
}

/// Whether a word is one of a language, and not moves that have run together.
fn is_prose(word: &str) -> bool {
    let word = word.trim_end_matches([':', '.']).to_lowercase();
    word.chars().all(|c| c.is_alphabetic() || c == '_') && word.len() > 3 && word.contains(['a', 'e', 'i', 'o'])
}

fn is_move(puzzle: &Puzzle, word: &str) -> bool {
    puzzle.scrambled(word).is_ok()
}

fn is_piece(puzzle: &Puzzle, word: &str) -> bool {
    let name = word.trim_start_matches('-').split(['+', '-']).next().unwrap_or_default();
    puzzle.orbits().iter().any(|orbit| orbit.piece(name).is_ok())
}

/// The orbit that a word such as `corners:` names.
fn heading(puzzle: &Puzzle, word: &str) -> Option<usize> {
    puzzle
        .orbits()
        .iter()
        .position(|orbit| word.strip_suffix(':').is_some_and(|name| orbit.name().eq_ignore_ascii_case(name)))
}

fn read(words: &[&str], puzzle: &Puzzle) -> Result<State, String> {
    let count = |test: fn(&Puzzle, &str) -> bool| words.iter().filter(|word| test(puzzle, word)).count();
    match (puzzle.scrambled(&words.join(" ")), listed(words, puzzle)) {
        (Ok(scrambled), Ok(listed)) if scrambled != listed => Err(format!(
            "this can be read in two ways: as moves, or as pieces; write `{}:` before pieces, or `^1` after a move",
            puzzle.orbits()[0].name()
        )),
        (Ok(state), _) | (_, Ok(state)) => Ok(state),
        (_, Err(cause)) if heading(puzzle, words[0]).is_some() || count(is_piece) > count(is_move) => Err(cause),
        (Err(cause), _) => Err(cause.to_string()),
    }
}

/// Every orbit's pieces in turn, or those of some orbits under their names. The others are solved.
fn listed(words: &[&str], puzzle: &Puzzle) -> Result<State, String> {
    let (orbits, mut lists) = (puzzle.orbits(), vec![None; puzzle.orbits().len()]);
    if heading(puzzle, words[0]).is_some() {
        for section in words.chunk_by(|_, next| heading(puzzle, next).is_none()) {
            if heading(puzzle, section[0]).and_then(|orbit| lists[orbit].replace(&section[1..])).is_some() {
                return Err(format!("`{}` stands twice", section[0]));
            }
        }
    } else {
        let mut rest = words;
        for (number, (list, orbit)) in lists.iter_mut().zip(orbits).enumerate() {
            *list = rest.split_off(
                ..if number + 1 == orbits.len() { rest.len() } else { orbit.pieces().len().min(rest.len()) },
            );
        }
    }
    let mut bytes = Vec::new();
    for (orbit, list) in orbits.iter().zip(lists) {
        let home: Vec<&str> = orbit.pieces().iter().map(String::as_str).collect();
        let list = list.unwrap_or(&home);
        for word in list {
            let (piece, twist) = orbit.piece(word).map_err(|error| error.to_string())?;
            bytes.push(piece * orbit.orientations() + twist);
        }
        if list.len() != home.len() {
            return Err(format!("the orbit {} has {} pieces, and {} are listed", orbit.name(), home.len(), list.len()));
        }
    }
    puzzle.state(&bytes).map_err(|error| error.to_string())
}
