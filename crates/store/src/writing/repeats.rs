//! Finds the repeats in a piece that is made of rows.
//!
//! zstd looks for a repeat at every byte, by its first seven or eight bytes. A table's bytes have few values,
//! so that finds many short ones. This looks only where a row starts, and by longer keys.

use pdbforge_core::format::hash::PIECE;
use pdbforge_core::memory::prefetch;

use super::sequences::{BLOCK_BYTES, Sequence};

/// Rows are never taken to be shorter, so that their numbers fit beside a tag.
const SHORTEST_ROW: usize = 8;
const TAG_BITS: u32 = u32::BITS - (PIECE / SHORTEST_ROW).ilog2();
const TABLE_BITS: u32 = 15;
/// The bytes of a long key. A short one has half of them.
const KEY_BYTES: usize = 32;
const WORD_BYTES: usize = 8;
/// How many candidates ahead their bytes are fetched.
const LOOKAHEAD: usize = 16;
/// An odd factor for each word of a key.
const FACTORS: [u64; 4] = [0x9e37_79b9_7f4a_7c15, 0xcf1b_bcdc_b7a5_6463, 0xc2b2_ae3d_27d4_eb4f, 0xd6e8_feb8_6659_fd93];

/// The latest row with each hash, beside some more bits of that.
struct LatestRows(Box<[u32; 1 << TABLE_BITS]>);

impl LatestRows {
    fn new() -> Self {
        Self(Box::new([0; _]))
    }

    /// Notes a row, and returns the last one that seems to have the same key, or else 0.
    fn replace(&mut self, key: u64, row: usize) -> usize {
        let hash = (key ^ key >> 32).wrapping_mul(FACTORS[0]) >> (u64::BITS - TABLE_BITS - TAG_BITS);
        let tag = hash as u32 % (1 << TAG_BITS);
        let earlier = std::mem::replace(&mut self.0[(hash >> TAG_BITS) as usize], (row as u32) << TAG_BITS | tag);
        if earlier % (1 << TAG_BITS) == tag { (earlier >> TAG_BITS) as usize } else { 0 }
    }
}

/// Two places that probably start with the same bytes.
#[derive(Clone, Copy, Default)]
struct Candidate {
    start: usize,
    earlier: usize,
}

/// The sequences that make up a piece, with an end for each block.
pub fn find(piece: &[u8], row_bytes: usize) -> Vec<Sequence> {
    let row_bytes = SHORTEST_ROW.next_multiple_of(row_bytes.max(1));
    let mut by_short_key = LatestRows::new();
    let mut by_long_key = LatestRows::new();
    let mut candidates = vec![Candidate::default(); BLOCK_BYTES / row_bytes + 1];
    let mut sequences = Vec::with_capacity(piece.len() / row_bytes);
    for start in (0..piece.len()).step_by(BLOCK_BYTES) {
        let end = piece.len().min(start + BLOCK_BYTES);
        let mut count = 0;
        for row in start.div_ceil(row_bytes)..end.saturating_sub(KEY_BYTES) / row_bytes {
            let key = &piece[row * row_bytes..][..KEY_BYTES];
            let term = |word: usize| word_at(key, word * WORD_BYTES).wrapping_mul(FACTORS[word]);
            let short_key = term(0).wrapping_add(term(1));
            let long_key = short_key.wrapping_add(term(2)).wrapping_add(term(3));
            let short = by_short_key.replace(short_key, row);
            let long = by_long_key.replace(long_key, row);
            let earlier = std::hint::select_unpredictable(long > 0, long, short);
            // There is no branch to mispredict: the next row overwrites one that has no candidate.
            candidates[count] = Candidate { start: row * row_bytes, earlier: earlier * row_bytes };
            count += usize::from(earlier > 0);
        }
        add_block(&piece[..end], start, &candidates[..count], &mut sequences);
    }
    sequences
}

/// Adds the sequences of the block that runs from `covered` to the end of `bytes`.
fn add_block(bytes: &[u8], mut covered: usize, candidates: &[Candidate], sequences: &mut Vec<Sequence>) {
    for (turn, &Candidate { start, earlier }) in candidates.iter().enumerate() {
        if let Some(ahead) = candidates.get(turn + LOOKAHEAD) {
            prefetch(bytes, ahead.earlier);
        }
        if start < covered {
            continue;
        }
        let after = equal_bytes_from(bytes, start, earlier);
        if after < WORD_BYTES {
            continue;
        }
        let difference = word_at(bytes, start - WORD_BYTES) ^ word_at(bytes, earlier - WORD_BYTES);
        let before = (difference.leading_zeros() as usize / 8).min(start - covered);
        sequences.push(Sequence::repeat(start - before - covered, start - earlier, before + after));
        covered = start + after;
    }
    sequences.push(Sequence::end_of_block(bytes.len() - covered));
}

/// How many bytes from `start` on equal those from `earlier` on. The last few of all are not compared.
fn equal_bytes_from(bytes: &[u8], start: usize, earlier: usize) -> usize {
    let mut length = 0;
    while start + length + WORD_BYTES <= bytes.len() {
        let difference = word_at(bytes, start + length) ^ word_at(bytes, earlier + length);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += WORD_BYTES;
    }
    length
}

#[inline(always)]
fn word_at(bytes: &[u8], start: usize) -> u64 {
    u64::from_le_bytes(bytes[start..start + WORD_BYTES].try_into().expect("it has a word's length"))
}
