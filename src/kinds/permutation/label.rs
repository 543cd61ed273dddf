//! What to call a group of pieces.

use pdbforge_core::permutation::Puzzle;

/// What to call a group: `all corners`, or `edges UR,UF`.
pub fn pieces(puzzle: &Puzzle, group: &[u8]) -> String {
    let mut parts = Vec::new();
    for (orbit, range) in puzzle.orbits().iter().zip(puzzle.pieces().ranges()) {
        let mut names = Vec::new();
        for (name, piece) in orbit.pieces().iter().zip(range) {
            if group.contains(&(piece as u8)) {
                names.push(name.as_str());
            }
        }
        if names.len() == orbit.pieces().len() {
            parts.push(format!("all {}", orbit.name()));
        } else if !names.is_empty() {
            parts.push(format!("{} {}", orbit.name(), names.join(",")));
        }
    }
    parts.join(" and ")
}
