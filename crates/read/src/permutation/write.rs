//! Writes a state as the reader takes it.

use pdbforge_core::permutation::{Puzzle, State};

/// The piece in each place, with any twist. Each orbit's name comes before its pieces.
pub fn write_state(state: &State, puzzle: &Puzzle) -> String {
    let mut bytes = puzzle.pieces_of(state).into_iter();
    let mut orbits = Vec::new();
    for orbit in puzzle.orbits() {
        let mut pieces = Vec::new();
        for byte in bytes.by_ref().take(orbit.pieces().len()) {
            let name = &orbit.pieces()[usize::from(byte / orbit.orientations())];
            let twist = byte % orbit.orientations();
            pieces.push(if twist == 0 { name.clone() } else { format!("{name}+{twist}") });
        }
        orbits.push(format!("{}: {}", orbit.name(), pieces.join(" ")));
    }
    orbits.join("; ")
}
