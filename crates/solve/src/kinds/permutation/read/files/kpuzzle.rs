//! Reads a puzzle as cubing.js defines one.

use super::definition::{Draft, DraftMove, DraftOrbit, Written};
use super::json::{self, Object, PATTERN_KEYS};
use crate::input::ReadError;

pub fn read(text: &str) -> Result<Draft, ReadError> {
    let value = json::parse(text)?;
    let root = Object::root(text, &value)?;
    if !root.members.contains_key("orbits") {
        return Err(
            root.error("orbits", "is missing, so this is no KPuzzle definition; a pattern is for `solve` or `--goal`")
        );
    }
    let root = root.only(&["$schema", "name", "orbits", "defaultPattern", "moves", "derivedMoves"])?;
    let mut draft = Draft::default();
    if root.members.contains_key("name") {
        draft.name = Some(root.text("name")?.to_owned());
    }
    for item in root.get("orbits")?.as_array().ok_or_else(|| root.error("orbits", "must be a list"))? {
        let orbit = root.inner("orbits", item)?.only(&["orbitName", "numPieces", "numOrientations"])?;
        let name = orbit.text("orbitName")?;
        let count = orbit.number("numPieces")?;
        let orientations = orbit.number("numOrientations")?;
        draft.orbits.push(DraftOrbit { line: orbit.line_of(name), name: name.to_owned(), count, orientations });
    }
    draft.goal = Some(root.object("defaultPattern")?.lists(&PATTERN_KEYS)?);
    let moves = root.object("moves")?;
    for name in moves.members.keys() {
        let written = Written::TwistsByPlaceReached(moves.object(name)?.lists(&["permutation", "orientationDelta"])?);
        draft.moves.push(DraftMove { line: moves.line_of(name), name: name.clone(), written });
    }
    if root.members.contains_key("derivedMoves") {
        let derived = root.object("derivedMoves")?;
        for name in derived.members.keys() {
            let written = Written::Sequence(derived.text(name)?.to_owned());
            draft.moves.push(DraftMove { line: derived.line_of(name), name: name.clone(), written });
        }
    }
    Ok(draft)
}
