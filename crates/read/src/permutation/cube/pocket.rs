//! Scrambles of a 2x2x2 that turn any face, for a puzzle that has only three.
//!
//! Such a scramble is made on a cube of 24 stickers. That cube's colours are then read as facelets are, so whichever
//! corner has come to the place that the puzzle holds still counts as solved.

use std::sync::LazyLock;

use pdbforge_core::permutation::{Orbit, Pieces, Puzzle, Spot, State};

use super::colours::state_of_facelets;
use super::geometry::{FACES, Frame, Sticker};
use super::shape::Cube;
use super::turns::ROTATIONS;
use crate::faults::Fault;

/// A 2x2x2 whose pieces are its stickers, in Kociemba's order. Its moves are the six faces and the rotations.
pub fn pocket_stickers() -> &'static Puzzle {
    static PUZZLE: LazyLock<Puzzle> = LazyLock::new(|| make_puzzle().expect("turns permute a cube's stickers"));
    &PUZZLE
}

fn make_puzzle() -> pdbforge_core::Result<Puzzle> {
    let stickers: Vec<Sticker> = Sticker::all(2).collect();
    let orbits = vec![Orbit::new("stickers", (1..=stickers.len()).map(|number| number.to_string()).collect(), 1)?];
    let pieces = Pieces::of(&orbits)?;
    let state_after = |turn: &dyn Fn(Sticker) -> Sticker| {
        let mut spots = Vec::new();
        for &sticker in &stickers {
            let place = stickers.iter().take_while(|&&other| other != turn(sticker)).count();
            spots.push(Spot { place: place as u8, twist: 0 });
        }
        pieces.state(spots)
    };
    let mut moves = Vec::new();
    for (face, letter) in FACES.into_iter().enumerate() {
        moves.push((letter.to_string(), state_after(&|sticker| sticker.after_turn_of(face))?));
    }
    for (name, face) in ROTATIONS {
        moves.push((name.to_owned(), state_after(&|sticker| sticker.turned(Frame::around(face)))?));
    }
    Puzzle::new(orbits, moves)
}

impl Cube<'_> {
    /// This 2x2x2's state, from one of `pocket_stickers`.
    pub fn of_pocket_stickers(&self, stickers: &State) -> Result<State, Fault> {
        let mut facelets = vec![0; stickers.spots().len()];
        for (home, spot) in Sticker::all(2).zip(stickers.spots()) {
            facelets[usize::from(spot.place)] = home.face;
        }
        state_of_facelets(&facelets, self).map_err(Fault::from)
    }
}
