//! Manhattan distance and linear conflicts (paper, 2.2), which need no table.

use pdbforge_core::tiles::{Board, Direction, Puzzle};

use super::guide::Follower;

/// A row or a column.
#[derive(Clone, Copy)]
enum Line {
    Row(u8),
    Column(u8),
}

pub(super) struct Baseline<'a, const CONFLICTS: bool> {
    puzzle: &'a Puzzle,
    board: Board,
    /// The row and column of each cell, and of each tile's home. The blank's is off the board.
    places: [(u8, u8); 64],
    homes: [(u8, u8); 64],
    value: u32,
    /// Each move made, and the value before it.
    path: Vec<(Direction, u32)>,
}

impl<'a, const CONFLICTS: bool> Baseline<'a, CONFLICTS> {
    pub fn new(puzzle: &'a Puzzle, board: &Board) -> Self {
        let (width, height) = (puzzle.width() as u8, puzzle.height() as u8);
        let places: [_; 64] = std::array::from_fn(|cell| (cell as u8 / width, cell as u8 % width));
        let homes = std::array::from_fn(|tile| {
            if tile == 0 { (u8::MAX, u8::MAX) } else { places[usize::from(puzzle.home(tile as u8))] }
        });
        let mut baseline =
            Self { puzzle, board: board.clone(), places, homes, value: puzzle.manhattan(board), path: Vec::new() };
        if CONFLICTS {
            baseline.value += (0..height)
                .map(Line::Row)
                .chain((0..width).map(Line::Column))
                .map(|line| baseline.conflicts(line))
                .sum::<u32>();
        }
        baseline
    }

    pub fn estimate(puzzle: &'a Puzzle, board: &Board) -> u32 {
        Self::new(puzzle, board).value
    }

    /// Of the tiles that belong in a line and are in it, the longest sequence that is in order may
    /// stay. Each of the others must leave and come back.
    fn conflicts(&self, line: Line) -> u32 {
        let (width, tiles) = (self.puzzle.width(), self.board.tiles());
        let (first, step, length) = match line {
            Line::Row(row) => (usize::from(row) * width, 1, width),
            Line::Column(column) => (column.into(), width, self.puzzle.height()),
        };
        // Patience sorting: a bit for the place on top of each pile.
        let (mut piles, mut present) = (0_u32, 0);
        for &tile in tiles[first..].iter().step_by(step).take(length) {
            let place = match (line, self.homes[usize::from(tile) % 64]) {
                (Line::Row(own), (row, column)) if row == own => column,
                (Line::Column(own), (row, column)) if column == own => row,
                _ => continue,
            };
            let higher = piles >> place << place;
            piles = piles & !(higher & higher.wrapping_neg()) | 1 << place;
            present += 1;
        }
        2 * (present - piles.count_ones())
    }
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
        let to = self.board.blank();
        let from = self.puzzle.neighbour(to, direction).unwrap_or(to);
        let home = self.homes[usize::from(self.board.tiles()[usize::from(from)]) % 64];
        let (from, to) = (self.places[usize::from(from) % 64], self.places[usize::from(to) % 64]);
        let distance = |place: (u8, u8)| u32::from(place.0.abs_diff(home.0)) + u32::from(place.1.abs_diff(home.1));
        let value = self.value + distance(to) - distance(from);
        // Only a tile that enters or leaves its own line changes a conflict.
        let line = match from.0 == to.0 {
            true if CONFLICTS && (home.1 == from.1 || home.1 == to.1) => Line::Column(home.1),
            false if CONFLICTS && (home.0 == from.0 || home.0 == to.0) => Line::Row(home.0),
            _ => return value,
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
