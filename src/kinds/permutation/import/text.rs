//! Writes an imported puzzle as a spec.

use std::fmt::Write;

use pdbforge_core::permutation::{Colouring, Orbit, Puzzle, Spot, State};
use pdbforge_solve::permutation::Definition;

use crate::kinds::permutation::group_text::{key, names};

const NOTATION_OF_PIECES: &str = "# Rotations and further names, which a scramble may use and a solution does not.";
const NOTATION_OF_STICKERS: &str = "# Each piece is named after its stickers, counted from 0. With those names, these let \
    `solve` read lists of stickers.";

/// All but the groups.
pub fn puzzle(Definition { name, puzzle, has_powers, .. }: &Definition) -> String {
    let mut text = String::new();
    if let Some(name) = name {
        let _ = writeln!(text, "description = {}", toml::Value::from(name.as_str()));
    }
    text += "\n[problem]\nkind = \"permutation\"\n\n[orbits]\n";
    for (orbit, range) in puzzle.orbits().iter().zip(puzzle.pieces().ranges()) {
        let _ = writeln!(
            text,
            "{} = {{ {} }}",
            key(orbit.name()),
            orbit_keys(orbit, range.start, puzzle.colouring()).join(", ")
        );
    }
    text += "\n[moves]\n";
    for (name, step) in puzzle.moves().iter().zip(puzzle.move_states()) {
        let mut keys = move_keys(puzzle, step);
        if *has_powers {
            keys.push("powers = true".to_owned());
        }
        let _ = writeln!(text, "{} = {}", key(name), inline_table(&keys));
    }
    if !puzzle.notation().is_empty() {
        let remark = if *has_powers { NOTATION_OF_PIECES } else { NOTATION_OF_STICKERS };
        let _ = writeln!(text, "\n{remark}\n[notation]");
    }
    for (name, step) in puzzle.notation() {
        let _ = writeln!(text, "{} = {}", key(name), inline_table(&move_keys(puzzle, step)));
    }
    text
}

fn inline_table(keys: &[String]) -> String {
    if keys.is_empty() { "{}".to_owned() } else { format!("{{ {} }}", keys.join(", ")) }
}

fn orbit_keys(orbit: &Orbit, first: usize, goal: &Colouring) -> Vec<String> {
    let count = orbit.pieces().len();
    let is_numbered = (1..).zip(orbit.pieces()).all(|(number, name): (usize, _)| *name == number.to_string());
    let mut keys = vec![if is_numbered {
        format!("pieces = {count}")
    } else {
        format!("pieces = \"{}\"", orbit.pieces().join(" "))
    }];
    if orbit.orientations() > 1 {
        keys.push(format!("orientations = {}", orbit.orientations()));
    }
    let mut sets = Vec::new();
    let mut with_any_twist = Vec::new();
    for (colour, members) in
        goal.classes().into_iter().filter(|(colour, _)| (first..first + count).contains(&colour.first))
    {
        if members.len() > 1 {
            sets.push(names(orbit, first, &members));
        }
        if !colour.shows_twist && orbit.orientations() > 1 {
            with_any_twist.extend(members);
        }
    }
    match &sets[..] {
        [] => {}
        [only] => keys.push(format!("alike = {only}")),
        _ => keys.push(format!("alike = [{}]", sets.join(", "))),
    }
    if !with_any_twist.is_empty() {
        keys.push(format!("any-twist = {}", names(orbit, first, &with_any_twist)));
    }
    keys
}

fn move_keys(puzzle: &Puzzle, step: &State) -> Vec<String> {
    let mut keys = Vec::new();
    for (orbit, range) in puzzle.orbits().iter().zip(puzzle.pieces().ranges()) {
        let cycles = cycles(orbit, &step.spots()[range]);
        if !cycles.is_empty() {
            keys.push(format!("{} = \"{cycles}\"", key(orbit.name())));
        }
    }
    keys
}

fn cycles(orbit: &Orbit, spots: &[Spot]) -> String {
    let mut text = String::new();
    let mut is_written = vec![false; spots.len()];
    for start in 0..spots.len() {
        let mut words = Vec::new();
        let mut place = start;
        while !std::mem::replace(&mut is_written[place], true) {
            let Spot { place: next, twist } = spots[place];
            place = next.into();
            let name = &orbit.pieces()[place];
            words.push(if twist == 0 { name.clone() } else { format!("{name}+{twist}") });
        }
        if words.len() > 1 || (words.len() == 1 && spots[start].twist != 0) {
            words.rotate_right(1);
            let _ = write!(text, "({})", words.join(" "));
        }
    }
    text
}
