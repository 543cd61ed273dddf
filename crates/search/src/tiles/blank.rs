//! Paths of the blank, and the boards that result when the goal's blank follows them.

use pdbforge_core::tiles::{Board, Direction, Puzzle};

/// The puzzle's goal, with its blank slid to a cell by a shortest way.
pub fn goal_with_blank_on(puzzle: &Puzzle, cell: u8) -> Board {
    let mut goal = puzzle.goal().clone();
    for direction in way_between(puzzle, goal.blank(), cell) {
        goal.slide(puzzle, direction);
    }
    goal
}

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
