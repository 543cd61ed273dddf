//! A cube by its stickers: 54 facelets in Kociemba's order, or 20 pieces in Reid's.

use std::collections::BTreeMap;

use pdbforge_core::permutation::State;

use super::geometry::{FACES, Sticker, piece_name};
use super::shape::Cube;
use crate::input::quoted;

const REID: &str = "UF UR UB UL DF DR DB DL FR FL BR BL UFR URB UBL ULF DRF DFL DLB DBR";

/// The face whose colour each sticker has.
type Colours = BTreeMap<Sticker, usize>;

/// The cube, or what is wrong with it, if a text is written as facelets are.
pub fn read_facelets(text: &str, cube: &Cube<'_>) -> Option<Result<State, String>> {
    if text.len() > 1000 {
        return None;
    }
    let words = words(text);
    let letters: Vec<String> = words.concat().chars().map(String::from).collect();
    let is_run_together = words.iter().all(|word| word.chars().count() >= 3) && words.len() <= 18;
    let facelets = if words.len() == 54 || !is_run_together { &words } else { &letters };
    let mut colours: Vec<&String> = facelets.iter().collect();
    colours.sort_unstable();
    colours.dedup();
    let has_signs = text.contains('\'') || (text.contains('2') && text.contains(char::is_alphabetic));
    if facelets.len().abs_diff(54) > 2 || colours.len() > 7 || has_signs {
        return None;
    }
    match colours_of(facelets) {
        Ok(colours) => Some(state_of(&colours, cube)),
        // Those are rather face turns.
        Err(_) if !is_run_together && colours.iter().all(|colour| colour.chars().all(|c| FACES.contains(&c))) => None,
        Err(cause) => Some(Err(format!("as facelets, {cause}; if these are moves, put spaces between them"))),
    }
}

/// The same, if it is written as 12 edges and 8 corners, each with its faces in the order of its place's.
pub fn read_reid(text: &str, cube: &Cube<'_>) -> Option<Result<State, String>> {
    let words = words(text.get(..1000).unwrap_or(text));
    if !words.iter().map(String::len).eq(REID.split(' ').map(str::len)) {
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
    Some(state_of(&colours, cube))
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
    for sticker in Sticker::all() {
        text.push(if sticker.is_centre() { FACES[sticker.face] } else { *facelets.get(&cube.stickers[&sticker])? });
    }
    Some(text)
}

fn words(text: &str) -> Vec<String> {
    let parts = text.split(|c: char| c.is_whitespace() || ",;|/\"[]\u{fe0f}".contains(c));
    parts.filter(|word| !word.is_empty()).map(str::to_uppercase).collect()
}

/// Each facelet's colour is that of a centre.
fn colours_of(facelets: &[String]) -> Result<Colours, String> {
    if facelets.len() != 54 {
        return Err(format!("a cube has 54, and this has {}", facelets.len()));
    }
    let centres: Vec<&String> = facelets.iter().skip(4).step_by(9).collect();
    let mut colours = Colours::new();
    for (sticker, facelet) in Sticker::all().zip(facelets) {
        let count = facelets.iter().filter(|&other| other == facelet).count();
        if count != 9 {
            return Err(format!("each colour stands 9 times, and {} stands {count} times", quoted(facelet)));
        }
        let Some(face) = centres.iter().position(|&centre| centre == facelet) else {
            return Err(format!(
                "no centre has the colour {}; the faces go U R F D L B, each row by row",
                quoted(facelet)
            ));
        };
        if !sticker.is_centre() {
            colours.insert(sticker, face);
        }
    }
    Ok(colours)
}

fn state_of(colours: &Colours, cube: &Cube<'_>) -> Result<State, String> {
    let puzzle = cube.puzzle;
    let pieces = puzzle.pieces();
    let goal = puzzle.goal();
    let mut bytes = pieces.positions(&goal);
    let mut places_of_pieces = BTreeMap::new();
    let mut total_twists = [0; 4];
    for (&sticker, &face) in colours {
        let on_piece = colours.iter().filter(|(other, _)| other.piece == sticker.piece);
        let seen = on_piece.fold(0, |faces, (_, &face)| faces | 1 << face);
        let here = piece_name(sticker.piece);
        let home = Sticker { piece: seen, face };
        let Some(&(piece, own_twist)) =
            cube.stickers.get(&home).filter(|_| seen.count_ones() == sticker.piece.count_ones())
        else {
            return Err(format!("the cube is impossible: no piece has the colours that are at {here}"));
        };
        let (place, twist_here) = cube.stickers[&sticker];
        let orientations = pieces.orientations(piece);
        let twist = (twist_here + orientations - own_twist) % orientations;
        match places_of_pieces.insert(seen, (sticker.piece, twist)) {
            None => total_twists[usize::from(orientations)] += twist,
            Some((other, _)) if other != sticker.piece => {
                return Err(format!(
                    "the cube is impossible: {} is both at {} and at {here}",
                    piece_name(seen),
                    piece_name(other)
                ));
            }
            Some((_, known)) if known != twist => {
                return Err(format!("the cube is impossible: the corner at {here} has its colours in mirrored order"));
            }
            Some(_) => {}
        }
        bytes[place] = goal.spots()[piece].place * orientations + twist;
    }
    puzzle.state(&bytes).map_err(|_| {
        let mut faults = Vec::new();
        faults.extend((total_twists[3] % 3 != 0).then_some("a corner is twisted"));
        faults.extend((total_twists[2] % 2 != 0).then_some("an edge is flipped"));
        let places: Vec<u8> = places_of_pieces.values().map(|&(place, _)| place).collect();
        let inversions: usize =
            (0..places.len()).map(|at| places[..at].iter().filter(|&&earlier| earlier > places[at]).count()).sum();
        faults.extend((inversions % 2 == 1).then_some("two pieces are swapped"));
        format!("the cube is unsolvable: {}", faults.join(", and "))
    })
}
