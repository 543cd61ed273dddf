//! Finds a cube's pieces from the colours of its stickers.

use std::collections::BTreeMap;

use pdbforge_core::permutation::State;

use super::geometry::{Sticker, opposite, piece_name};
use super::shape::Cube;
use crate::faults::CubeFault;

/// For each sticker that moves, the face whose colour it has.
pub type Colours = BTreeMap<Sticker, usize>;

/// The state of a cube with this colour on each sticker, in Kociemba's order. The colours may have any names.
pub fn state_of_facelets<Colour: PartialEq>(facelets: &[Colour], cube: &Cube<'_>) -> Result<State, CubeFault> {
    let stickers: Vec<(Sticker, &Colour)> = Sticker::all(cube.side()).zip(facelets).collect();
    let of_faces = colours_of_faces(&stickers, cube);
    let mut colours = Colours::new();
    for &(sticker, colour) in &stickers {
        let Some(face) = of_faces.iter().position(|&own| own == Some(colour)) else {
            return Err(if cube.side() == 3 { CubeFault::EqualCentres } else { CubeFault::NoOpposites });
        };
        if cube.stickers.contains_key(&sticker) {
            colours.insert(sticker, face);
        }
    }
    state_of(&colours, cube)
}

/// The colour that each face has when it is solved. The stickers that never move give it: Rubik's Cube's centres, or
/// the corner that a 2x2x2 holds still. Each of that corner's colours lies opposite the one that it never meets.
fn colours_of_faces<'a, Colour: PartialEq>(
    stickers: &[(Sticker, &'a Colour)],
    cube: &Cube<'_>,
) -> [Option<&'a Colour>; 6] {
    let shows = |piece: u8, colour: &Colour| stickers.iter().any(|&(own, seen)| own.piece == piece && seen == colour);
    let meet =
        |one, other| stickers.iter().any(|(sticker, _)| shows(sticker.piece, one) && shows(sticker.piece, other));
    let mut of_faces = [None; 6];
    for &(sticker, colour) in stickers.iter().filter(|(sticker, _)| !cube.stickers.contains_key(sticker)) {
        of_faces[sticker.face] = Some(colour);
        if cube.side() == 2 {
            of_faces[opposite(sticker.face)] =
                stickers.iter().map(|&(_, other)| other).find(|&other| !meet(colour, other));
        }
    }
    of_faces
}

pub fn state_of(colours: &Colours, cube: &Cube<'_>) -> Result<State, CubeFault> {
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
            return Err(CubeFault::NoSuchPiece { place: here });
        };
        let (place, twist_here) = cube.stickers[&sticker];
        let orientations = pieces.orientations(piece);
        let twist = (twist_here + orientations - own_twist) % orientations;
        match places_of_pieces.insert(seen, (sticker.piece, twist)) {
            None => total_twists[usize::from(orientations)] += twist,
            Some((other, _)) if other != sticker.piece => {
                return Err(CubeFault::PieceTwice { piece: piece_name(seen), one: piece_name(other), other: here });
            }
            Some((_, known)) if known != twist => {
                return Err(CubeFault::Mirrored { place: here });
            }
            Some(_) => {}
        }
        bytes[place] = goal.spots()[piece].place * orientations + twist;
    }
    puzzle.state(&bytes).map_err(|_| {
        let places: Vec<u8> = places_of_pieces.values().map(|&(place, _)| place).collect();
        let inversions: usize =
            (0..places.len()).map(|at| places[..at].iter().filter(|&&earlier| earlier > places[at]).count()).sum();
        CubeFault::Unsolvable {
            is_twisted: total_twists[3] % 3 != 0,
            is_flipped: total_twists[2] % 2 != 0,
            is_swapped: inversions % 2 == 1 && cube.side() == 3,
        }
    })
}
