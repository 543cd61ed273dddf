//! Paths of the blank.

use pdbforge_core::tiles::{Direction, Puzzle};

/// A shortest way of the blank from one cell to another.
pub fn way_between(puzzle: &Puzzle, mut from: u8, to: u8) -> Vec<Direction> {
    let grid = puzzle.grid();
    let mut way = Vec::new();
    for direction in Direction::ALL {
        while let Some(next) = puzzle.neighbour(from, direction)
            && grid.distance(next, to) < grid.distance(from, to)
        {
            way.push(direction);
            from = next;
        }
    }
    way
}
