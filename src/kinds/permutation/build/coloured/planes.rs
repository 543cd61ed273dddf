//! The costs of some rows, as a set of entries for each binary digit of a cost.

use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::parallel::{self, Grain};

const WORDS_PER_TASK: usize = 1 << 14;

/// Each byte's bits, one to a number.
const SPREAD: [[u16; 8]; 256] = {
    let mut spread = [[0; 8]; 256];
    let mut at = 0;
    while at < 8 * 256 {
        spread[at / 8][at % 8] = (at as u16 / 8) >> (at % 8) & 1;
        at += 1;
    }
    spread
};

/// Each row starts a word, as in the search.
pub struct Planes {
    row_length: usize,
    /// The number of the first word that it holds.
    first_word: usize,
    planes: Vec<Buffer<u64>>,
    levels: usize,
}

impl Planes {
    pub fn new(row_length: usize, first_word: usize) -> Self {
        Self { row_length, first_word, planes: Vec::new(), levels: 0 }
    }

    /// Gives the next cost to these entries.
    pub fn add_level(&mut self, frontier: &[u64]) -> Result<()> {
        let cost = self.levels;
        self.levels += 1;
        if cost.is_power_of_two() {
            self.planes.push(Buffer::zeroed(frontier.len())?);
        }
        for (_, plane) in self.planes.iter_mut().enumerate().filter(|(digit, _)| cost >> digit & 1 == 1) {
            let tasks = plane.chunks_mut(WORDS_PER_TASK).zip(frontier.chunks(WORDS_PER_TASK));
            parallel::for_each(tasks, Grain::Any, |(plane, frontier)| {
                if frontier.iter().any(|&word| word != 0) {
                    for (own, word) in plane.iter_mut().zip(frontier) {
                        *own |= word;
                    }
                }
            });
        }
        Ok(())
    }

    /// Fills in the costs of the entries from `first` on.
    #[inline(always)]
    pub fn costs(&self, first: u64, mut costs: &mut [u16]) {
        let words_per_row = self.row_length.div_ceil(64);
        let mut row = (first / self.row_length as u64) as usize;
        let mut position = (first % self.row_length as u64) as usize;
        while !costs.is_empty() {
            let of_word = self.costs_of_word(row * words_per_row + position / 64 - self.first_word);
            let count = (64 - position % 64).min(self.row_length - position).min(costs.len());
            costs[..count].copy_from_slice(&of_word.as_flattened()[position % 64..][..count]);
            costs = &mut costs[count..];
            position += count;
            if position == self.row_length {
                row += 1;
                position = 0;
            }
        }
    }

    #[inline(always)]
    fn costs_of_word(&self, word: usize) -> [[u16; 8]; 8] {
        let mut costs = [[0; 8]; 8];
        for plane in self.planes.iter().rev() {
            for (eight, byte) in costs.iter_mut().zip(plane[word].to_le_bytes()) {
                for (cost, digit) in eight.iter_mut().zip(SPREAD[usize::from(byte)]) {
                    *cost = *cost << 1 | digit;
                }
            }
        }
        costs
    }
}
