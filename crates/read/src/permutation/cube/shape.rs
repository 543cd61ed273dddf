//! Finds a cube's stickers in a puzzle, however that numbers its pieces and counts their twists.

use std::collections::BTreeMap;

use pdbforge_core::permutation::{Puzzle, Spot, State};

use super::geometry::{FACES, Frame, Sticker, opposite};

/// A puzzle whose moves `U`, `R`, `F`, `D`, `L` and `B` are those of Rubik's Cube; or a 2x2x2 that has one of each two
/// opposite faces, and so holds one corner still.
pub struct Cube<'a> {
    pub(super) puzzle: &'a Puzzle,
    /// The turn of each face that the puzzle has.
    pub(super) faces: BTreeMap<usize, &'a State>,
    /// For each sticker that moves: the puzzle's piece, and the twist that brings its first sticker there.
    pub(super) stickers: BTreeMap<Sticker, (usize, u8)>,
}

impl<'a> Cube<'a> {
    /// The cube that a puzzle is. It is no cube if its faces visibly move other pieces than corners and edges.
    pub fn find(puzzle: &'a Puzzle) -> Option<Self> {
        let mut faces = BTreeMap::new();
        for (face, letter) in FACES.into_iter().enumerate() {
            if let Some(number) = puzzle.moves().iter().position(|name| name.chars().eq([letter])) {
                faces.insert(face, &puzzle.move_states()[number]);
            }
        }
        let has_one_on_each_axis = (0..3).all(|face| faces.contains_key(&face) != faces.contains_key(&opposite(face)));
        if faces.len() < 6 && !has_one_on_each_axis {
            return None;
        }
        let mut cube = Self { puzzle, faces, stickers: BTreeMap::new() };
        for (piece, colour) in puzzle.colouring().colours().iter().enumerate() {
            let touched = cube.faces_of(piece);
            let is_twisted = cube.faces.values().any(|step| step.spots()[piece].twist != 0);
            if touched == cube.held_corner() && !(is_twisted && colour.is_some_and(|colour| colour.shows_twist)) {
                continue;
            }
            let sticker = Sticker::all(cube.side()).find(|sticker| sticker.piece == touched && !sticker.is_centre())?;
            if u32::from(puzzle.pieces().orientations(piece)) != touched.count_ones() {
                return None;
            }
            if cube.stickers.get(&sticker).is_none_or(|&(known, _)| known != piece) {
                cube.spread(sticker, piece)?;
            }
        }
        let moving_stickers = if cube.side() == 3 { 48 } else { 21 };
        (cube.stickers.len() == moving_stickers).then_some(cube)
    }

    /// 3 for Rubik's Cube, and 2 for the 2x2x2.
    pub fn side(&self) -> usize {
        if self.faces.len() == 6 { 3 } else { 2 }
    }

    /// A bit for each face of the corner that a 2x2x2 holds still. Rubik's Cube has none.
    pub(super) fn held_corner(&self) -> u8 {
        (0..6).filter(|face| !self.faces.contains_key(face)).map(|face| 1 << face).sum()
    }

    /// A bit for each face that a piece is on. A 2x2x2's corner is on the far side of each face that does not move it.
    fn faces_of(&self, piece: usize) -> u8 {
        let home = self.puzzle.goal().spots()[piece].place;
        let mut touched = 0;
        for (&face, step) in &self.faces {
            if step.spots()[piece].place != home {
                touched |= 1 << face;
            } else if self.side() == 2 {
                touched |= 1 << opposite(face);
            }
        }
        touched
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
            for (&face, step) in &self.faces {
                let spot = step.spots()[piece];
                let turned = sticker.after_turn_of(face);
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
