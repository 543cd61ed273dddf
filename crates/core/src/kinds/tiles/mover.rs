//! The moves of tiles, on boards that are bytes.

use super::grid::{DIRECTIONS, Direction};
use super::puzzle::{Puzzle, blank_of, check_arrangement};
use crate::Result;
use crate::moves::{Mover, Successors};

/// A move's number is `4 * (tiles - 1) + direction`, where the blank goes in that direction past so many tiles.
pub(crate) struct Slider {
    puzzle: Puzzle,
    /// The most tiles that one move slides.
    reach: usize,
    /// The cost of a move that pushes each tile.
    costs: [u32; 256],
}

impl Slider {
    /// A move slides one tile, and costs 1.
    pub fn new(puzzle: &Puzzle) -> Self {
        Self { puzzle: puzzle.clone(), reach: 1, costs: [1; 256] }
    }

    /// A move slides one tile, and costs its weight. There is one for each tile, from tile 1 on.
    pub fn with_weights(puzzle: &Puzzle, weights: &[u32]) -> Self {
        let mut slider = Self::new(puzzle);
        slider.costs[1..=weights.len()].copy_from_slice(weights);
        slider
    }

    /// A move slides any part of the blank's row or column, and costs 1.
    pub fn multi_tile(puzzle: &Puzzle) -> Self {
        Self { reach: puzzle.width().max(puzzle.height()) - 1, ..Self::new(puzzle) }
    }

    #[inline(always)]
    fn slide(&self, mut blank: u8, step: usize, board: &mut [u8]) -> Option<u32> {
        let mut tile = 0;
        for _ in 0..=step / DIRECTIONS {
            let next = self.puzzle.neighbour(blank, Direction::ALL[step % DIRECTIONS])?;
            tile = std::mem::take(&mut board[usize::from(next)]);
            board[usize::from(blank)] = tile;
            blank = next;
        }
        Some(self.costs[usize::from(tile)])
    }
}

impl Mover for Slider {
    fn count(&self) -> usize {
        DIRECTIONS * self.reach
    }

    fn name(&self, step: usize) -> String {
        let direction = ["up", "left", "right", "down"][step % DIRECTIONS];
        match step / DIRECTIONS + 1 {
            1 => format!("blank-{direction}"),
            tiles => format!("blank-{direction}-{tiles}"),
        }
    }

    fn check(&self, board: &mut [u8]) -> Result<()> {
        check_arrangement(self.puzzle.grid(), board)
    }

    fn make(&self, board: &[u8], step: usize, result: &mut [u8]) -> Option<u32> {
        self.slide(blank_of(board), step, result)
    }

    fn expand(&self, board: &[u8], successors: &mut Successors) {
        let blank = blank_of(board);
        for step in 0..self.count() {
            if self.puzzle.neighbour(blank, Direction::ALL[step % DIRECTIONS]).is_some() {
                successors.add(board, step, |result| self.slide(blank, step, result));
            }
        }
    }
}
