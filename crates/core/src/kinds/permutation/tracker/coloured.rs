//! A tracker's lookups in coloured tables. Every view of some children is looked up in one batch.

use crate::kinds::permutation::coloured::{Batch, Views};
use crate::kinds::permutation::puzzle::Puzzle;
use crate::kinds::permutation::state::Spot;

#[derive(Debug)]
pub struct Lookups<'a> {
    puzzle: &'a Puzzle,
    views: &'a Views,
    batch: Batch,
    /// The moves whose children are in the batch, and the positions of those children.
    steps: Vec<usize>,
    positions: Vec<u8>,
}

impl<'a> Lookups<'a> {
    pub fn new(puzzle: &'a Puzzle, views: &'a Views) -> Self {
        Self { puzzle, views, batch: Batch::default(), steps: Vec::new(), positions: Vec::new() }
    }

    /// Adds a state's child to the batch.
    pub fn ask(&mut self, spots: &[Spot], step: usize) {
        let pieces = self.puzzle.pieces();
        let move_state = &self.puzzle.move_states()[step];
        let spot_in_child = |piece: usize| pieces.moved(piece, spots[piece], move_state);
        self.views.ask_all(&mut self.batch, &mut self.positions, pieces, spot_in_child);
        self.steps.push(step);
    }

    /// Empties the batch, and writes each child's estimate at the number of its move.
    pub fn answer(&mut self, child_estimates: &mut [u32]) {
        let values = self.views.answer(&mut self.batch, &self.positions);
        for (step, values) in self.steps.drain(..).zip(values.chunks(self.views.values_per_state())) {
            child_estimates[step] = values.iter().copied().max().unwrap_or(0);
        }
        self.positions.clear();
    }
}
