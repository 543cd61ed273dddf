//! Reads a puzzle as twsearch and ksolve define one.

use super::blocks::{self, Line};
use super::definition::{Draft, DraftMove, DraftOrbit, Written};
use crate::faults::{DefinitionFault, quoted};
use crate::input::ReadError;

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
            ("solved" | "startstate", []) if draft.goal.is_some() => {
                return Err(line.error(DefinitionFault::SecondGoal));
            }
            ("solved", []) => draft.goal = Some(lists(1)?),
            ("startstate", []) => draft.goal = Some(lists(0)?),
            ("move", &[name]) => draft.moves.push(named(name, Written::TwistsByPlaceLeft(lists(1)?))),
            ("movetransformation", &[name]) => draft.moves.push(named(name, Written::TwistsByPlaceReached(lists(0)?))),
            ("movealias", &[name, other]) => draft.moves.push(named(name, Written::Alias(other.to_owned()))),
            ("movesequence", [name, moves @ ..]) if !moves.is_empty() => {
                draft.moves.push(named(name, Written::Sequence(moves.join(" "))));
            }
            _ => return Err(line.error(refusal(&line))),
        }
    }
    Ok(draft)
}

/// ksolve and twsearch can say some things that a puzzle here cannot.
fn refusal(line: &Line<'_>) -> DefinitionFault {
    let keyword_among = |keywords: &[&'static str]| keywords.iter().copied().find(|keyword| line.starts_with(keyword));
    if let Some(keyword) = keyword_among(&["Illegal", "Block"]) {
        DefinitionFault::Bandage(keyword)
    } else if let Some(keyword) = keyword_among(&["ForbiddenPairs", "ForbiddenGroups", "MoveLimits"]) {
        DefinitionFault::ForbiddenMoves(keyword)
    } else if line.starts_with("ParallelMoves") {
        DefinitionFault::ParallelMoves
    } else if line.starts_with("Ignore") {
        DefinitionFault::Ignore
    } else {
        DefinitionFault::UnknownLine(quoted(&line.words.join(" ")))
    }
}
