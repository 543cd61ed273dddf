//! Finds a cube's stickers in a puzzle, however that numbers its pieces and counts their twists.

use std::collections::BTreeMap;

use pdbforge_core::permutation::{Puzzle, Spot, State};

use super::geometry::{FACES, Frame, Sticker};

/// A puzzle whose moves `U`, `R`, `F`, `D`, `L` and `B` are those of Rubik's Cube.
pub struct Cube<'a> {
    pub puzzle: &'a Puzzle,
    pub(super) faces: Vec<&'a State>,
    /// For each sticker but the centres: the puzzle's piece, and the twist that brings its first sticker there.
    pub(super) stickers: BTreeMap<Sticker, (usize, u8)>,
}

impl<'a> Cube<'a> {
    /// There is none if the faces change anything that can be seen beside the corners and edges.
    pub fn find(puzzle: &'a Puzzle) -> Option<Self> {
        let mut faces = Vec::new();
        for face in FACES {
            let number = puzzle.moves().iter().position(|name| name.chars().eq([face]))?;
            faces.push(&puzzle.move_states()[number]);
        }
        let mut cube = Self { puzzle, faces, stickers: BTreeMap::new() };
        let goal = puzzle.goal();
        for (piece, colour) in puzzle.colouring().colours().iter().enumerate() {
            let is_moved_by = |face: &usize| cube.faces[*face].spots()[piece].place != goal.spots()[piece].place;
            let touched: u8 = (0..6).filter(is_moved_by).map(|face| 1 << face).sum();
            let is_twisted = cube.faces.iter().any(|step| step.spots()[piece].twist != 0);
            if touched == 0 && !(is_twisted && colour.is_some_and(|colour| colour.shows_twist)) {
                continue;
            }
            let sticker = Sticker::all().find(|sticker| sticker.piece == touched && !sticker.is_centre())?;
            if u32::from(puzzle.pieces().orientations(piece)) != touched.count_ones() {
                return None;
            }
            if cube.stickers.get(&sticker).is_none_or(|&(known, _)| known != piece) {
                cube.spread(sticker, piece)?;
            }
        }
        (cube.stickers.len() == 48).then_some(cube)
    }

    /// Takes a sticker to be a piece's first, and follows both through all the faces' turns.
    fn spread(&mut self, seed: Sticker, piece: usize) -> Option<()> {
        let pieces = self.puzzle.pieces();
        let mut waiting = vec![(seed, (piece, 0))];
        while let Some((sticker, (piece, twist))) = waiting.pop() {
            match self.stickers.insert(sticker, (piece, twist)) {
                Some(known) if known == (piece, twist) => continue,
                Some(_) => return None,
                None => {}
            }
            for (face, step) in self.faces.iter().enumerate() {
                let spot = step.spots()[piece];
                let turned = if sticker.touches(face) { sticker.turned(Frame::around(face)) } else { sticker };
                waiting.push((turned, (pieces.place(piece, spot), (twist + spot.twist) % pieces.orientations(piece))));
            }
        }
        Some(())
    }

    /// What a turn of the whole cube does to its corners and edges.
    pub fn rotation(&self, frame: Frame) -> State {
        let goal = self.puzzle.goal();
        let mut spots = goal.spots().to_vec();
        for (sticker, &(piece, _)) in self.stickers.iter().filter(|(_, (_, twist))| *twist == 0) {
            let (place, twist) = self.stickers[&sticker.turned(frame)];
            spots[piece] = Spot { place: goal.spots()[place].place, twist };
        }
        self.puzzle.pieces().state(spots).unwrap_or(goal)
    }
}
