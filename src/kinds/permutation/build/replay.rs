//! A coloured table's levels in its journal: a frame holds some consecutive words of a frontier as they are.

use crate::error::Result;
use crate::jobs::scratch::{self, Checkpoint};
use crate::parallel::{self, Grain};

pub const WORDS_PER_PART: usize = 1 << 15;
/// The words whose marks are held at once.
pub const WORDS_PER_BATCH: usize = 16 * WORDS_PER_PART;

/// Writes a level. A part with no entry in it gets no frame.
pub fn save(frontier: &[u64], writer: &scratch::Writer) -> Result<()> {
    parallel::try_for_each(frontier.chunks(WORDS_PER_PART).enumerate(), Grain::Any, |(part, words)| {
        writer.put_unless_zeros(part as u64, words)
    })
}

/// Reads a level's words from `first_word` on, where a part must start.
pub fn load(level: &Checkpoint, first_word: usize, frontier: &mut [u64]) -> Result<()> {
    parallel::try_for_each(frontier.chunks_mut(WORDS_PER_PART).enumerate(), Grain::Any, |(number, words)| {
        level.get_or_zeros((first_word / WORDS_PER_PART + number) as u64, words)
    })
}
