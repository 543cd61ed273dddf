//! States as pictures of text: Rubik's Cube unfolded, and any other puzzle as a line for each orbit.

use pdbforge_core::permutation::{Puzzle, State};
use pdbforge_read::permutation::{Cube, write_facelets};

use super::write_state;
use crate::problem::Move;

/// The rows of faces, by their places in the order U R F D L B.
const NET: [&[Option<usize>]; 3] = [&[None, Some(0)], &[Some(4), Some(2), Some(1), Some(5)], &[None, Some(3)]];

/// The start, and the state after each move; or `None` if the puzzle has no such move.
pub fn states(puzzle: &Puzzle, start: &State, moves: &[Move]) -> Option<Vec<Vec<String>>> {
    let cube = Cube::find(puzzle).filter(|cube| cube.side() == 3);
    let picture = |state: &State| match cube.as_ref().and_then(|cube| write_facelets(state, cube)) {
        Some(facelets) => net(&facelets),
        None => write_state(state, puzzle).split("; ").map(str::to_owned).collect(),
    };
    let mut state = start.clone();
    let mut pictures = vec![picture(&state)];
    for step in moves {
        let Move::Name(name) = step else { return None };
        state = puzzle.moved(&state, puzzle.moves().iter().position(|known| known == name)?);
        pictures.push(picture(&state));
    }
    Some(pictures)
}

fn net(facelets: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for faces in NET {
        for row in 0..3 {
            let part = |face: &Option<usize>| face.map_or("   ", |face| &facelets[9 * face + 3 * row..][..3]);
            lines.push(Vec::from_iter(faces.iter().map(part)).join(" "));
        }
    }
    lines
}
