//! Each entry's *mark*: 0 if it has no solution, and else 1 more than its cost.

use super::rows::{Rows, WORDS_PER_TASK};
use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{Vectors, Work};
use crate::jobs::payload::Chunks;
use crate::parallel::{self, Grain};

/// The marks of some consecutive rows, for the levels that have been added.
pub struct Marks<'a> {
    rows: &'a Rows<'a>,
    /// The marks' low bytes and, if they need them, their high ones. Each bit of a word has a byte.
    planes: Vec<Buffer<[u8; 64]>>,
    first_row: u64,
    levels: usize,
}

impl<'a> Marks<'a> {
    /// The first row must be the first of its word.
    pub fn new(rows: &'a Rows<'a>, first_row: u64) -> Self {
        Self { rows, planes: Vec::new(), first_row, levels: 0 }
    }

    /// Marks the entries of the next level, given these rows' words of it.
    pub fn add_level(&mut self, frontier: &[u64], context: &JobContext<'_>) -> Result<()> {
        self.levels += 1;
        let mark = self.levels;
        if mark == 1 || mark == 256 {
            self.planes.push(Buffer::zeroed(frontier.len())?);
        }
        for (plane, value) in self.planes.iter_mut().zip(mark.to_le_bytes()) {
            let tasks = plane.chunks_mut(WORDS_PER_TASK).zip(frontier.chunks(WORDS_PER_TASK));
            parallel::for_each(tasks, Grain::Any, |(bytes, frontier)| {
                context.kernel.run(Marking { bytes, frontier, value })
            });
        }
        Ok(())
    }
}

/// Writes one value to the byte of each bit of the frontier.
struct Marking<'a> {
    bytes: &'a mut [[u8; 64]],
    frontier: &'a [u64],
    value: u8,
}

impl Work for Marking<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, vectors: impl Vectors) {
        for (bytes, &bits) in self.bytes.iter_mut().zip(self.frontier) {
            if bits != 0 {
                vectors.fill(bytes, bits, self.value);
            }
        }
    }
}

impl Chunks for Marks<'_> {
    fn length(&self) -> usize {
        self.rows.indexer.row_length() as usize
    }

    #[inline(always)]
    fn fill(&self, _: impl Vectors, first: u64, rows: &mut [u16]) {
        // A code is its mark less 1, which wraps to all ones where there is no solution.
        rows.fill(u16::MAX);
        for (row, codes) in (first..).zip(rows.chunks_exact_mut(self.length())) {
            for (plane, weight) in self.planes.iter().zip([1, 256]) {
                let bytes = &plane.as_flattened()[((row - self.first_row) as usize) << self.rows.spacing..];
                for (code, &byte) in codes.iter_mut().zip(bytes) {
                    *code = code.wrapping_add(u16::from(byte) * weight);
                }
            }
        }
    }
}
