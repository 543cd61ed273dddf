//! Manhattan distance and linear conflicts (paper, 2.2), which need no table.

use pdbforge_core::tiles::{Board, Direction, Puzzle};

use super::follower::{Follower, MOST_CELLS};

#[derive(Clone, Copy)]
struct Place {
    row: u8,
    column: u8,
}

impl Place {
    /// The blank's home, so that it belongs in no line.
    const OFF_THE_BOARD: Self = Self { row: u8::MAX, column: u8::MAX };

    #[inline(always)]
    fn distance(self, other: Self) -> u32 {
        u32::from(self.row.abs_diff(other.row)) + u32::from(self.column.abs_diff(other.column))
    }
}

/// A row or a column.
#[derive(Clone, Copy)]
enum Line {
    Row(u8),
    Column(u8),
}

/// A board and its Manhattan distance, to which linear conflicts are added if `CONFLICTS`.
pub(super) struct Baseline<'a, const CONFLICTS: bool> {
    puzzle: &'a Puzzle,
    board: Board,
    /// Where each cell is.
    places: [Place; MOST_CELLS],
    /// Where each tile belongs.
    homes: [Place; MOST_CELLS],
    value: u32,
    /// Each move made, and the value before it.
    path: Vec<(Direction, u32)>,
}

impl<'a, const CONFLICTS: bool> Baseline<'a, CONFLICTS> {
    pub fn new(puzzle: &'a Puzzle, board: &Board) -> Self {
        let width = puzzle.width() as u8;
        let height = puzzle.height() as u8;
        let places: [Place; MOST_CELLS] =
            std::array::from_fn(|cell| Place { row: cell as u8 / width, column: cell as u8 % width });
        let home = |tile| if tile == 0 { Place::OFF_THE_BOARD } else { places[usize::from(puzzle.home(tile as u8))] };
        let homes = std::array::from_fn(home);
        let mut baseline =
            Self { puzzle, board: board.clone(), places, homes, value: puzzle.manhattan(board), path: Vec::new() };
        if CONFLICTS {
            for line in (0..height).map(Line::Row).chain((0..width).map(Line::Column)) {
                baseline.value += baseline.conflicts(line);
            }
        }
        baseline
    }

    pub fn estimate(puzzle: &'a Puzzle, board: &Board) -> u32 {
        Self::new(puzzle, board).value
    }

    /// Of the tiles that belong in a line and are in it, the longest sequence that is in order may
    /// stay. Each of the others must leave and come back.
    fn conflicts(&self, line: Line) -> u32 {
        let width = self.puzzle.width();
        let tiles = self.board.tiles();
        let (first, step, length) = match line {
            Line::Row(row) => (usize::from(row) * width, 1, width),
            Line::Column(column) => (column.into(), width, self.puzzle.height()),
        };
        // Patience sorting makes as many piles as that sequence is long.
        let mut tops = 0;
        let mut present = 0;
        for &tile in tiles[first..].iter().step_by(step).take(length) {
            let home = self.homes[usize::from(tile) % MOST_CELLS];
            let position = match line {
                Line::Row(row) if home.row == row => home.column,
                Line::Column(column) if home.column == column => home.row,
                Line::Row(_) | Line::Column(_) => continue,
            };
            tops = put_on_pile(tops, position);
            present += 1;
        }
        2 * (present - tops.count_ones())
    }
}

/// `tops` has a bit for the position on top of each pile. A new position replaces the least top that
/// is higher, if there is one. That top is found as `higher & -higher`, which keeps only the lowest set bit.
#[inline(always)]
fn put_on_pile(tops: u32, position: u8) -> u32 {
    let higher = tops >> position << position;
    let covered = higher & higher.wrapping_neg();
    (tops & !covered) | 1 << position
}

impl<const CONFLICTS: bool> Follower for Baseline<'_, CONFLICTS> {
    #[inline(always)]
    fn board(&self) -> &Board {
        &self.board
    }

    #[inline(always)]
    fn value(&self) -> u32 {
        self.value
    }

    #[inline(always)]
    fn peek(&mut self, direction: Direction) -> u32 {
        let blank = self.board.blank();
        let cell = self.puzzle.neighbour(blank, direction).unwrap_or(blank);
        let home = self.homes[usize::from(self.board.tiles()[usize::from(cell)]) % MOST_CELLS];
        let from = self.places[usize::from(cell) % MOST_CELLS];
        let to = self.places[usize::from(blank) % MOST_CELLS];
        let value = self.value + to.distance(home) - from.distance(home);
        // Only a tile that enters or leaves its own line changes a conflict.
        let is_sideways = from.row == to.row;
        let line = if CONFLICTS && is_sideways && (home.column == from.column || home.column == to.column) {
            Line::Column(home.column)
        } else if CONFLICTS && !is_sideways && (home.row == from.row || home.row == to.row) {
            Line::Row(home.row)
        } else {
            return value;
        };
        let before = self.conflicts(line);
        self.board.slide(self.puzzle, direction);
        let after = self.conflicts(line);
        self.board.slide(self.puzzle, direction.opposite());
        value + after - before
    }

    #[inline(always)]
    fn slide(&mut self, direction: Direction) {
        self.path.push((direction, self.value));
        self.value = self.peek(direction);
        self.board.slide(self.puzzle, direction);
    }

    #[inline(always)]
    fn undo(&mut self) {
        if let Some((direction, value)) = self.path.pop() {
            self.board.slide(self.puzzle, direction.opposite());
            self.value = value;
        }
    }
}
