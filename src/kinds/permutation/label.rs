//! What to call a group of pieces.

use pdbforge_core::permutation::Puzzle;

/// What to call a group: `all corners`, or `edges UR,UF`.
pub fn pieces(puzzle: &Puzzle, group: &[u8]) -> String {
    let parts = puzzle.orbits().iter().zip(puzzle.parts().0.ranges()).filter_map(|(orbit, (range, _))| {
        let kept = orbit.pieces().iter().zip(range).filter(|&(_, piece)| group.contains(&(piece as u8)));
        match kept.map(|(name, _)| name.as_str()).collect::<Vec<_>>() {
            names if names.is_empty() => None,
            names if names.len() == orbit.pieces().len() => Some(format!("all {}", orbit.name())),
            names => Some(format!("{} {}", orbit.name(), names.join(","))),
        }
    });
    parts.collect::<Vec<_>>().join(" and ")
}
