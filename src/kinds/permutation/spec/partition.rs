//! A partition: groups of pieces that share none, and whose costs may be added up.

use pdbforge_core::permutation::{Orbit, Puzzle, forbids_sum};

use super::words::{self, ForOrbit};
use crate::document::{Section, Value};
use crate::error::Result;

/// Reads one `[[partition]]`. Each group comes back in ascending order.
pub fn read(section: Section<'_>, puzzle: &Puzzle) -> Result<Vec<Vec<u8>>> {
    let listed = section.only(&["groups"])?.require("groups")?;
    let mut groups = Vec::new();
    for written in listed.list()? {
        let group = read_group(written, puzzle.orbits(), &groups)?;
        groups.push(group);
    }
    if groups.is_empty() {
        return Err(listed.error("there must be at least one group"));
    }
    if let Some(cause) = forbids_sum(puzzle, &groups) {
        let advice = "give each group a [[partition]] of its own, and the maximum is taken";
        return Err(listed.error(format!("{cause}; {advice}")));
    }
    Ok(groups)
}

fn read_group(written: Value<'_>, orbits: &[Orbit], earlier: &[Vec<u8>]) -> Result<Vec<u8>> {
    let mut group = Vec::new();
    for ForOrbit { orbit, first, value } in parts(written, orbits)? {
        for piece in read_pieces(orbit, value)? {
            let number = first as u8 + piece;
            if group.contains(&number) || earlier.iter().any(|other| other.contains(&number)) {
                let name = &orbit.pieces()[usize::from(piece)];
                return Err(value.error(format!("the groups overlap: {name} stands twice in this partition")));
            }
            group.push(number);
        }
    }
    if group.is_empty() {
        return Err(written.error("a group needs at least one piece"));
    }
    group.sort_unstable();
    Ok(group)
}

/// What a group lists for each orbit. A puzzle's only orbit need not be named.
fn parts<'a>(group: Value<'a>, orbits: &'a [Orbit]) -> Result<Vec<ForOrbit<'a>>> {
    if let Ok(section) = group.section() {
        return section.values().map(|value| ForOrbit::by_key(orbits, &[], value)).collect();
    }
    if orbits.len() > 1 || group.integer().is_ok() {
        return Err(group.expected(&format!("a group such as {{ {} = \"all\" }}", orbits[0].name())));
    }
    Ok(vec![ForOrbit { orbit: &orbits[0], first: 0, value: group }])
}

/// Pieces by name, ranges such as `1-6` or `UR-DF`, or `all` if no piece is called that.
fn read_pieces(orbit: &Orbit, value: Value<'_>) -> Result<Vec<u8>> {
    let mut pieces = Vec::new();
    for word in words::read(value)? {
        if word.eq_ignore_ascii_case("all") && orbit.piece(&word).is_err() {
            pieces.extend(0..orbit.pieces().len() as u8);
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

fn untwisted_piece(orbit: &Orbit, name: &str, value: Value<'_>) -> Result<u8> {
    let (piece, twist) = orbit.piece(name).map_err(|cause| value.error(cause))?;
    if twist != 0 {
        return Err(value.error(format!("a group keeps pieces, and {name} has a twist")));
    }
    Ok(piece)
}
