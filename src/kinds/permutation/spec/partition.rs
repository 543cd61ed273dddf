//! A partition: groups of pieces that share none, and whose costs may be added up.

use pdbforge_core::permutation::{Colouring, Orbit, Puzzle, forbids_sum};

use super::colours;
use super::words::ForOrbit;
use crate::document::{Section, Value};
use crate::error::Result;

/// Reads one `[[partition]]`.
pub fn read(section: Section<'_>, puzzle: &Puzzle) -> Result<Vec<Colouring>> {
    let listed = section.only(&["groups", "share"])?.require("groups")?;
    let groups = read_disjoint_groups(listed, puzzle)?;
    let pieces: Vec<Vec<usize>> = groups.iter().map(|group| group.kept().collect()).collect();
    if let Some(cause) = forbids_sum(puzzle, &pieces) {
        let advice =
            "give each group a [[partition]] of its own, and the maximum is taken; or divide the cost with `share`";
        return Err(listed.error(format!("{cause}; {advice}")));
    }
    Ok(groups)
}

/// Reads groups that share no piece.
pub fn read_disjoint_groups(listed: Value<'_>, puzzle: &Puzzle) -> Result<Vec<Colouring>> {
    let mut groups = Vec::new();
    let mut is_taken = vec![false; puzzle.pieces().count()];
    for written in listed.list()? {
        groups.push(read_group(written, puzzle, &mut is_taken)?);
    }
    if groups.is_empty() {
        return Err(listed.error("there must be at least one group"));
    }
    Ok(groups)
}

/// Reads a group that is added to no other.
pub fn read_alone(written: Value<'_>, puzzle: &Puzzle) -> Result<Colouring> {
    read_group(written, puzzle, &mut vec![false; puzzle.pieces().count()])
}

fn read_group(written: Value<'_>, puzzle: &Puzzle, is_taken: &mut [bool]) -> Result<Colouring> {
    let mut group = vec![None; puzzle.pieces().count()];
    for part in parts(written, puzzle.orbits())? {
        for (piece, colour) in colours::of_group(&part, puzzle.colouring())? {
            if is_taken[piece] {
                let name = &part.orbit.pieces()[piece - part.first];
                return Err(part.value.error(format!("the groups overlap: {name} stands twice in this partition")));
            }
            is_taken[piece] = true;
            group[piece] = Some(colour);
        }
    }
    if group.iter().all(Option::is_none) {
        return Err(written.error("a group needs at least one piece"));
    }
    Colouring::new(puzzle.pieces(), group).map_err(|cause| written.error(cause))
}

/// What a group lists for each orbit. A puzzle's only orbit need not be named.
fn parts<'a>(group: Value<'a>, orbits: &'a [Orbit]) -> Result<Vec<ForOrbit<'a>>> {
    let names_orbit = |key: &str| orbits.iter().any(|orbit| orbit.name().eq_ignore_ascii_case(key));
    let is_set =
        |section: &Section<'_>| colours::SET_KEYS.iter().any(|key| section.get(key).is_some() && !names_orbit(key));
    if let Ok(section) = group.section()
        && !is_set(&section)
    {
        return section.values().map(|value| ForOrbit::by_key(orbits, &[], value)).collect();
    }
    if orbits.len() > 1 || group.integer().is_ok() {
        return Err(group.expected(&format!("a group such as {{ {} = \"all\" }}", orbits[0].name())));
    }
    Ok(vec![ForOrbit { orbit: &orbits[0], first: 0, value: group }])
}
