//! What can be told of a search before it runs.

use pdbforge_core::format::Encoding;

/// A coloured table's three sets of bits, for each word of rows.
pub const SEARCH_BYTES_PER_WORD: u64 = 3 * 8;
/// A word has entries in about four levels of the journal, which hardly compress.
pub const SCRATCH_BYTES_PER_WORD: u64 = 32;
/// A search of more words takes a minute or so, which is worth checkpoints.
pub const WORDS_OF_A_LONG_SEARCH: u64 = 1 << 26;

/// The depth of a search if hardly any two paths met. The largest cost is mostly a little more.
pub fn likely_depth(moves: usize, states: f64) -> f64 {
    let branching = (0.7 * moves as f64).max(1.1);
    states.ln() / branching.ln()
}

/// What `auto` will probably give.
pub fn likely_encoding(moves: usize, states: f64) -> Encoding {
    if likely_depth(moves, states) < 10.0 { Encoding::Nibble } else { Encoding::Byte }
}
