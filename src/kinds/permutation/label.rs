//! What to call a group of pieces.

use pdbforge_core::permutation::{Colouring, Puzzle};

/// What to call a group: `all corners`, or `edges UR,UF`.
pub fn pieces(puzzle: &Puzzle, group: &[usize]) -> String {
    let mut parts = Vec::new();
    for (orbit, range) in puzzle.orbits().iter().zip(puzzle.pieces().ranges()) {
        let mut names = Vec::new();
        for (name, piece) in orbit.pieces().iter().zip(range) {
            if group.contains(&piece) {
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

/// The same, with what the group cannot see of them that the puzzle can.
pub fn coloured(puzzle: &Puzzle, group: &Colouring) -> String {
    let kept: Vec<usize> = group.kept().collect();
    let mut merges = false;
    let mut drops_twists = false;
    for (own, goal) in group.colours().iter().zip(puzzle.colouring().colours()) {
        if let (Some(own), Some(goal)) = (own, goal) {
            merges |= own.first != goal.first;
            drops_twists |= own.shows_twist != goal.shows_twist;
        }
    }
    let mut label = pieces(puzzle, &kept);
    if merges {
        label += &format!(", in {}", pdbforge_core::units::counted(group.classes().len(), "colour"));
    }
    if drops_twists {
        label += ", with twists dropped";
    }
    label
}
