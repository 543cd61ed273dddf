//! Wide turns, slices and rotations, on a cube whose centres are no pieces. Each turns the whole cube, and some
//! faces back.

use pdbforge_core::permutation::State;

use super::geometry::{FACES, Frame, opposite};
use super::shape::Cube;

/// Each rotation and slice, with the face whose way it turns.
pub(super) const ROTATIONS: [(&str, usize); 3] = [("x", 1), ("y", 0), ("z", 2)];
const SLICES: [(&str, usize); 3] = [("M", 4), ("E", 3), ("S", 2)];

pub struct Turn {
    pub name: String,
    pub state: State,
    /// What it does to the centres.
    pub frame: Frame,
}

impl Cube<'_> {
    /// The wide turns, slices and rotations. A 2x2x2 has none here, nor has a puzzle with further pieces, which such
    /// turns might move.
    pub fn other_turns(&self) -> Vec<Turn> {
        let pieces = self.puzzle.pieces();
        let mut turns = Vec::new();
        if self.side() != 3 || pieces.count() != 20 {
            return turns;
        }
        let whole = |face| self.rotation(Frame::around(face));
        let wide = |face| pieces.then(&whole(face), self.faces[&opposite(face)]);
        let mut add = |name: String, state, face| turns.push(Turn { name, state, frame: Frame::around(face) });
        for (name, face) in ROTATIONS {
            add(name.to_owned(), whole(face), face);
        }
        let slice = |face| pieces.then(&wide(face), &pieces.inverse(self.faces[&face]));
        for (name, face) in SLICES {
            add(name.to_owned(), slice(face), face);
        }
        // SiGN counts layers from a face: `2R` is the second alone, and `2Rw` the first two.
        for (face, letter) in FACES.into_iter().enumerate() {
            let small = letter.to_ascii_lowercase();
            add(format!("2{letter}"), slice(face), face);
            for name in [format!("{letter}w"), format!("{small}"), format!("2{letter}w"), format!("2{small}")] {
                add(name, wide(face), face);
            }
            for name in [format!("{letter}v"), format!("3{letter}w"), format!("3{small}")] {
                add(name, whole(face), face);
            }
        }
        turns
    }

    /// A state that some turns have made, as it is seen by one who names each face after the centre that it has now.
    pub fn as_held(&self, state: &State, frame: Frame) -> State {
        self.puzzle.composed(&self.rotation(frame.inverse()), state)
    }
}
