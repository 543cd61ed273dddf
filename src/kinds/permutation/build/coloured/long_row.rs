//! One move's sweep of a table that is a single long row. The threads share the row's words.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use pdbforge_core::permutation::coloured::RowMap;

use crate::parallel::{self, Grain};

/// A shorter row is not worth sharing.
const LEAST_ENTRIES: u64 = 1 << 20;
const WORDS_PER_TASK: usize = 1 << 8;
/// A push lists the parents of so many words of the frontier at once.
const WORDS_PER_BATCH: usize = 1 << 14;
/// The most that those lists take.
pub const MEMORY: u64 = 4 * 64 * WORDS_PER_BATCH as u64;

/// Whether a table of this shape is swept here.
pub fn serves(rows: u64, row_length: u64) -> bool {
    rows == 1 && row_length >= LEAST_ENTRIES
}

/// Adds to `next` the open entries that `forward` takes into the frontier, and returns their count.
pub fn pull(forward: &RowMap<'_>, seen: &[u64], frontier: &[u64], next: &mut [u64]) -> u32 {
    let closed = AtomicU32::new(0);
    parallel::for_each(next.chunks_mut(WORDS_PER_TASK).enumerate(), Grain::Any, |(task, words)| {
        let mut count = 0;
        for (word, next) in (task * WORDS_PER_TASK..).zip(words) {
            for bit in set_bits(!(*next | seen[word])) {
                let child = forward.of(64 * word + bit);
                let is_found = frontier[child / 64] >> (child % 64) & 1;
                *next |= is_found << bit;
                count += is_found as u32;
            }
        }
        closed.fetch_add(count, Relaxed);
    });
    closed.into_inner()
}

/// Adds to `next` what `backward` makes of the frontier. All threads compute those parents, and one sets their bits.
pub fn push(backward: &RowMap<'_>, frontier: &[u64], next: &mut [u64]) {
    for (batch, words) in frontier.chunks(WORDS_PER_BATCH).enumerate() {
        if words.iter().all(|&word| word == 0) {
            continue;
        }
        let lists = parallel::map_ranges(words.len(), Grain::AtLeast(WORDS_PER_TASK), &|range| {
            let first_word = batch * WORDS_PER_BATCH + range.start;
            let words = &words[range];
            let mut parents = Vec::with_capacity(words.iter().map(|bits| bits.count_ones() as usize).sum());
            for (word, &bits) in (first_word..).zip(words) {
                parents.extend(set_bits(bits).map(|bit| backward.of(64 * word + bit) as u32));
            }
            parents
        });
        for &parent in lists.iter().flatten() {
            next[parent as usize / 64] |= 1 << (parent % 64);
        }
    }
}

/// The numbers of a word's set bits.
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
