//! Writes groups as a spec has them.

use pdbforge_core::permutation::{Colouring, Orbit, Puzzle};

/// A partition for each group, with an empty line after it.
pub fn partitions(puzzle: &Puzzle, groups: &[Colouring]) -> String {
    let mut text = String::new();
    for group in groups {
        let mut keys = Vec::new();
        for (orbit, range) in puzzle.orbits().iter().zip(puzzle.pieces().ranges()) {
            match &orbit_parts(puzzle, group, orbit, range.start)[..] {
                [] => {}
                [only] => keys.push(format!("{} = {only}", key(orbit.name()))),
                parts => keys.push(format!("{} = [{}]", key(orbit.name()), parts.join(", "))),
            }
        }
        text += &format!("[[partition]]\ngroups = [{{ {} }}]\n\n", keys.join(", "));
    }
    text
}

/// What a group keeps of the orbit whose pieces are numbered from `first`.
fn orbit_parts(puzzle: &Puzzle, group: &Colouring, orbit: &Orbit, first: usize) -> Vec<String> {
    let goal = puzzle.colouring().colours();
    let mut as_in_goal = Vec::new();
    let mut without_twists = Vec::new();
    let mut parts = Vec::new();
    for (colour, members) in group.classes() {
        if !(first..first + orbit.pieces().len()).contains(&colour.first) {
            continue;
        }
        if members.iter().any(|&piece| goal[piece] != goal[colour.first]) {
            let twists = if colour.shows_twist || orbit.orientations() == 1 { "" } else { ", twists = false" };
            parts.push(format!("{{ alike = {}{twists} }}", names(orbit, first, &members)));
        } else if goal[colour.first] == Some(colour) {
            as_in_goal.extend(members);
        } else {
            without_twists.extend(members);
        }
    }
    as_in_goal.sort_unstable();
    if !without_twists.is_empty() {
        parts.insert(0, format!("{{ pieces = {}, twists = false }}", names(orbit, first, &without_twists)));
    }
    if !as_in_goal.is_empty() {
        parts.insert(0, names(orbit, first, &as_in_goal));
    }
    parts
}

/// Some pieces of the orbit whose own are numbered from `first`, in quotes.
pub fn names(orbit: &Orbit, first: usize, pieces: &[usize]) -> String {
    if pieces.len() == orbit.pieces().len() {
        return "\"all\"".to_owned();
    }
    let names: Vec<&str> = pieces.iter().map(|piece| orbit.pieces()[piece - first].as_str()).collect();
    format!("\"{}\"", names.join(" "))
}

/// A name as a key, in quotes if TOML needs them.
pub fn key(name: &str) -> String {
    if name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        name.to_owned()
    } else {
        toml::Value::from(name).to_string()
    }
}
