//! Reads a puzzle as cubing.js defines one.

use serde_json::Value;

use super::blocks::Lists;
use super::definition::{Draft, DraftMove, DraftOrbit, Written};
use super::json::{self, Object, PATTERN_KEYS};
use crate::faults::{KeyFault, quoted};
use crate::input::ReadError;

const ROOT_KEYS: [&str; 6] = ["$schema", "name", "orbits", "defaultPattern", "moves", "derivedMoves"];
const ORBIT_KEYS: [&str; 3] = ["orbitName", "numPieces", "numOrientations"];
const MOVE_KEYS: [&str; 2] = ["permutation", "orientationDelta"];
/// Keys that describe a puzzle, even if they hold a list or an object.
const DESCRIPTIONS: &str =
    "author authors colors comment comments description license meta metadata notes source svg tags";

pub fn read(text: &str) -> Result<Draft, ReadError> {
    let value = json::parse(text)?;
    let root = Object::root(text, &value)?;
    if !root.members.contains_key("orbits") {
        return Err(root.error("orbits", KeyFault::MissingOrbits));
    }
    if root.members.contains_key("startPieces") || root.members.contains_key("startStateData") {
        return Err(root.error("orbits", KeyFault::EarlyForm));
    }
    let mut draft = Draft::default();
    note_other_keys(&root, &ROOT_KEYS, &mut draft)?;
    if root.members.contains_key("name") {
        draft.name = Some(root.text("name")?.to_owned());
    }
    read_orbits(&root, &mut draft)?;
    draft.check_orbits()?;
    let goal = root.object("defaultPattern")?.lists(&PATTERN_KEYS)?;
    draft.goal = Some(draft.without_unlisted_orbits(goal)?);
    let moves = root.object("moves")?;
    for name in moves.members.keys() {
        let lists = read_move(&moves.object(name)?, &mut draft)?;
        let written = Written::TwistsByPlaceReached(lists);
        draft.moves.push(DraftMove { line: moves.line_of(name), name: name.clone(), written });
    }
    if root.members.contains_key("derivedMoves") {
        read_derived_moves(&root.object("derivedMoves")?, &moves, &mut draft)?;
    }
    Ok(draft)
}

/// Notes each key beside the `known` ones. A list or an object may say how pieces move or what forbids a move, so
/// under an unknown key it is refused.
fn note_other_keys(object: &Object<'_>, known: &'static [&'static str], draft: &mut Draft) -> Result<(), ReadError> {
    for (key, value) in object.members {
        if known.contains(&key.as_str()) {
            continue;
        }
        let is_description = key.starts_with("experimental") || DESCRIPTIONS.split(' ').any(|known| known == key);
        if matches!(value, Value::Array(_) | Value::Object(_)) && !is_description {
            return Err(object.error(key, KeyFault::UnknownStructure(known)));
        }
        draft.note(object.line_of(key), format!("the key {} is passed over", quoted(key)));
    }
    Ok(())
}

fn read_orbits(root: &Object<'_>, draft: &mut Draft) -> Result<(), ReadError> {
    for item in root.get("orbits")?.as_array().ok_or_else(|| root.error("orbits", KeyFault::NotList))? {
        let orbit = root.inner("orbits", item)?;
        note_other_keys(&orbit, &ORBIT_KEYS, draft)?;
        let name = orbit.text("orbitName")?;
        let count = orbit.number("numPieces")?;
        let orientations = orbit.number("numOrientations")?;
        draft.orbits.push(DraftOrbit { line: orbit.line_of(name), name: name.to_owned(), count, orientations });
    }
    Ok(())
}

/// A move's lists. A twist may be any whole number, and counts modulo its orbit's orientations.
fn read_move(step: &Object<'_>, draft: &mut Draft) -> Result<Vec<Lists>, ReadError> {
    let [permutation, twists] = MOVE_KEYS;
    let mut all = Vec::new();
    for name in step.members.keys().filter(|key| *key != "$schema") {
        let orbit = step.object(name)?.only(&MOVE_KEYS)?;
        let orientations = draft.orbit(name).map_or(1, |own| own.orientations.max(1)) as i64;
        let mut lists = Lists {
            line: step.line_of(name),
            orbit: name.clone(),
            pieces: orbit.pieces(permutation)?,
            twists: Vec::new(),
        };
        for twist in orbit.signed_numbers(twists)? {
            lists.twists.push(Some(twist.rem_euclid(orientations) as usize));
        }
        all.push(lists);
    }
    draft.without_unlisted_orbits(all)
}

fn read_derived_moves(derived: &Object<'_>, moves: &Object<'_>, draft: &mut Draft) -> Result<(), ReadError> {
    let is_defined = |name: &str| moves.members.contains_key(name) || derived.members.contains_key(name);
    for name in derived.members.keys() {
        let line = derived.line_of(name);
        if moves.members.contains_key(name) {
            draft.note(
                line,
                format!("the derived move {} is passed over, since `moves` has one of that name", quoted(name)),
            );
            continue;
        }
        let text = derived.text(name)?.trim();
        let without_power = text.trim_end_matches('\'').trim_end_matches(|c: char| c.is_ascii_digit());
        let written = if text.chars().all(|c| c == '.' || c.is_whitespace()) {
            // Pauses turn nothing.
            Written::TwistsByPlaceReached(Vec::new())
        } else if is_defined(text) || is_defined(without_power) {
            Written::Alias(text.to_owned())
        } else {
            Written::Sequence(text.to_owned())
        };
        draft.moves.push(DraftMove { line, name: name.clone(), written });
    }
    Ok(())
}
