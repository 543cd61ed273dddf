//! A cube by its stickers on one line: its facelets, each face row by row, or 20 pieces in Reid's order.

use std::collections::BTreeMap;

use pdbforge_core::permutation::State;

use super::colours::{Colours, state_of, state_of_facelets};
use super::geometry::{FACES, Sticker};
use super::shape::Cube;
use crate::faults::{CubeFault, Fault, quoted};

const REID: &str = "UF UR UB UL DF DR DB DL FR FL BR BL UFR URB UBL ULF DRF DFL DLB DBR";

/// The faces in the order in which a net shows them: U L F R B D.
pub const NET_ORDER: [usize; 6] = [0, 4, 2, 1, 5, 3];

/// A longer line is not written as facelets are.
const LONGEST: usize = 1000;

/// A cube that was read from its stickers.
pub struct Stickers {
    pub state: State,
    pub note: Option<&'static str>,
}

/// The cube, or what is wrong with it, if a text is written as facelets are.
pub fn read_facelets(text: &str, cube: &Cube<'_>) -> Option<Result<Stickers, Fault>> {
    let per_face = cube.side() * cube.side();
    let has_signs = text.contains('\'') || (text.contains('2') && text.contains(char::is_alphabetic));
    if text.len() > LONGEST || has_signs {
        return None;
    }
    let words = words(text);
    let letters: Vec<String> = words.concat().chars().map(String::from).collect();
    let are_letters = letters.len().abs_diff(6 * per_face) <= 2;
    let facelets = if are_letters { &letters } else { &words };
    let counts = counts(facelets);
    if facelets.len().abs_diff(6 * per_face) > 2 || counts.len() > 7 {
        return None;
    }
    let are_apart = 2 * words.len() > facelets.len();
    let could_be_turns = are_apart && counts.keys().all(|colour| colour.chars().all(|c| FACES.contains(&c)));
    if could_be_turns && !is_nearly_even(&counts, per_face) {
        return None;
    }
    let miscount = if facelets.len() != 6 * per_face {
        CubeFault::Miscount { wanted: 6 * per_face, found: facelets.len() }
    } else if let Some((colour, count)) = counts.iter().find(|&(_, &count)| count != per_face) {
        CubeFault::UnevenColour { colour: quoted(colour), wanted: per_face, found: *count }
    } else {
        return Some(in_either_order(facelets, cube));
    };
    Some(Err(miscount.into()))
}

/// Kociemba's order of the faces comes first. A net's counts only where that gives a cube that cannot exist.
fn in_either_order(facelets: &[String], cube: &Cube<'_>) -> Result<Stickers, Fault> {
    let impossible = match state_of_facelets(facelets, cube) {
        Ok(state) => return Ok(Stickers { state, note: None }),
        Err(unsolvable @ CubeFault::Unsolvable { .. }) => return Err(unsolvable.into()),
        Err(impossible) => impossible,
    };
    let mut faces: Vec<_> = NET_ORDER.iter().zip(facelets.chunks(facelets.len() / 6)).collect();
    faces.sort();
    let reordered: Vec<&String> = faces.into_iter().flat_map(|(_, face)| face).collect();
    match state_of_facelets(&reordered, cube) {
        Ok(state) => Ok(Stickers { state, note: Some("the faces were read in the order U L F R B D") }),
        Err(unsolvable @ CubeFault::Unsolvable { .. }) => Err(Fault::InNetOrder(Box::new(unsolvable.into()))),
        Err(_) => Err(Fault::InNoOrder(Box::new(impossible.into()))),
    }
}

pub fn counts(facelets: &[String]) -> BTreeMap<&str, usize> {
    let mut counts = BTreeMap::new();
    for facelet in facelets {
        *counts.entry(facelet.as_str()).or_default() += 1;
    }
    counts
}

/// Whether one slip could have made these counts of a cube's colours. A scramble's faces are hardly ever so even.
pub fn is_nearly_even(counts: &BTreeMap<&str, usize>, per_face: usize) -> bool {
    let deviation: usize = counts.values().map(|&count| count.abs_diff(per_face).min(count)).sum();
    counts.len() >= 6 && deviation <= 2
}

/// Whether a text is a few different colours many times over, or three or more colours' initials.
pub fn is_nearly_facelets(text: &str) -> bool {
    let words = words(text.get(..LONGEST).unwrap_or(text));
    let letters: Vec<String> = words.concat().chars().map(String::from).collect();
    let repeats = |facelets: &[String]| facelets.len() >= 20 && counts(facelets).len() <= 8;
    let are_initials = words.len() >= 3 && words.iter().all(|word| word.len() == 1 && "WYROGB".contains(word.as_str()));
    repeats(&letters) || repeats(&words) || are_initials
}

/// The cube, or what is wrong with it, if a text is written as 12 edges and 8 corners, each with its faces in the order
/// of its place's.
pub fn read_reid(text: &str, cube: &Cube<'_>) -> Option<Result<Stickers, Fault>> {
    let words = words(text.get(..LONGEST).unwrap_or(text));
    if cube.side() != 3 || !words.iter().map(String::len).eq(REID.split(' ').map(str::len)) {
        return None;
    }
    let face = |letter: char| FACES.iter().position(|&face| face == letter);
    let mut colours = Colours::new();
    for (place, word) in REID.split(' ').zip(&words) {
        let piece = place.chars().filter_map(face).map(|face| 1 << face).sum();
        for (own, seen) in place.chars().zip(word.chars()) {
            colours.insert(Sticker { piece, face: face(own)? }, face(seen)?);
        }
    }
    Some(state_of(&colours, cube).map(|state| Stickers { state, note: None }).map_err(Fault::from))
}

/// The face that each facelet belongs on, in Kociemba's order.
pub fn write_facelets(state: &State, cube: &Cube<'_>) -> Option<String> {
    let pieces = cube.puzzle.pieces();
    let mut facelets: BTreeMap<(usize, u8), char> = BTreeMap::new();
    for (sticker, &(piece, own_twist)) in &cube.stickers {
        let spot = state.spots()[piece];
        let twist = (own_twist + spot.twist) % pieces.orientations(piece);
        facelets.insert((pieces.place(piece, spot), twist), FACES[sticker.face]);
    }
    let mut text = String::new();
    for sticker in Sticker::all(3) {
        text.push(if sticker.is_centre() { FACES[sticker.face] } else { *facelets.get(&cube.stickers[&sticker])? });
    }
    Some(text)
}

pub fn words(text: &str) -> Vec<String> {
    let parts = text.split(|c: char| c.is_whitespace() || ",;|│/\"[]\u{fe0f}".contains(c));
    parts.filter(|word| !word.is_empty()).map(str::to_uppercase).collect()
}
