//! Reads a puzzle as twsearch and ksolve define one.

use super::blocks::{self, Line};
use super::definition::{Draft, DraftMove, DraftOrbit, Written};
use crate::input::{ReadError, quoted};

/// What ksolve and twsearch can say, and a puzzle here cannot.
const REFUSED: [(&str, &str); 7] = [
    ("Illegal", "bandages the puzzle, and here every move can always be made"),
    ("Block", "bandages the puzzle, and here every move can always be made"),
    ("ForbiddenPairs", "forbids moves, and here every move can always be made"),
    ("ForbiddenGroups", "forbids moves, and here every move can always be made"),
    ("MoveLimits", "forbids moves, and here every move can always be made"),
    ("ParallelMoves", "is not needed, since moves that commute are found; remove it"),
    ("Ignore", "is not supported; in `Solved`, give such pieces one number and the twist `?`"),
];

pub fn read(text: &str) -> Result<Draft, ReadError> {
    let mut draft = Draft::default();
    let mut lines = blocks::lines(text);
    while let Some(line) = lines.next() {
        let keyword = line.words[0].to_ascii_lowercase();
        let mut lists = |first| blocks::lists(blocks::body(&line, &mut lines)?, first);
        let named = |name: &str, written| DraftMove { line: line.number, name: name.to_owned(), written };
        match (keyword.as_str(), &line.words[1..]) {
            ("name", _) if draft.name.is_some() => draft.note(line.number, "a second `Name` is passed over".to_owned()),
            ("name", name) => draft.name = Some(name.join(" ")),
            ("set", &[name, count, orientations]) => {
                let [count, orientations] = [line.number_in(count)?, line.number_in(orientations)?];
                draft.orbits.push(DraftOrbit { line: line.number, name: name.to_owned(), count, orientations });
            }
            ("solved" | "startstate", []) if draft.goal.is_some() => return Err(line.error("there is a goal already")),
            ("solved", []) => draft.goal = Some(lists(1)?),
            ("startstate", []) => draft.goal = Some(lists(0)?),
            ("move", &[name]) => draft.moves.push(named(name, Written::TwistsByPlaceLeft(lists(1)?))),
            ("movetransformation", &[name]) => draft.moves.push(named(name, Written::TwistsByPlaceReached(lists(0)?))),
            ("movealias", &[name, other]) => draft.moves.push(named(name, Written::Alias(other.to_owned()))),
            ("movesequence", [name, moves @ ..]) if !moves.is_empty() => {
                draft.moves.push(named(name, Written::Sequence(moves.join(" "))));
            }
            _ => return Err(unreadable(&line)),
        }
    }
    Ok(draft)
}

fn unreadable(line: &Line<'_>) -> ReadError {
    if let Some((keyword, cause)) = REFUSED.iter().find(|(keyword, _)| line.starts_with(keyword)) {
        return line.error(format!("`{keyword}` {cause}"));
    }
    line.error(format!(
        "{} is none of `Name NAME`, `Set NAME PIECES ORIENTATIONS`, `Solved`, `Move NAME`, `MoveAlias NAME MOVE` and \
         `MoveSequence NAME MOVES`",
        quoted(&line.words.join(" "))
    ))
}
