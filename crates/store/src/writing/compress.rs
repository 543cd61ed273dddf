//! Compresses one piece of a table. The frame depends on the piece alone, and not on the threads.

use std::io;

use pdbforge_core::format::hash::PIECE;
use zstd::bulk::Compressor;
use zstd::zstd_safe::CParameter;

/// The levels above this one only look further back than a piece is long.
const TIGHTEST_LEVEL: i32 = 19;
const USUAL_LEVEL: i32 = 3;
const QUICKEST_LEVEL: i32 = 1;
/// Shorter matches cost more bytes than they save, where a byte has few values.
const SHORTEST_MATCH: u32 = 7;

/// So much from the middle of a piece shows how well it packs.
const SAMPLE_BYTES: usize = 32 << 10;
/// The bits of zstd's table of earlier places. A large one finds more repeats, and a small one stays in the
/// first-level cache.
const LARGE_TABLE_BITS: u32 = 17;
const SMALL_TABLE_BITS: u32 = 13;

/// What a table is packed for.
#[derive(Clone, Copy, Debug)]
pub enum Packing {
    /// For a build: about as small as zstd's usual level makes it, and for most tables sooner.
    Quick,
    /// For a download: seconds for each piece.
    #[cfg_attr(not(feature = "publish"), expect(dead_code))]
    Tightest,
}

impl Packing {
    pub fn compress(self, piece: &[u8]) -> io::Result<Vec<u8>> {
        match self {
            Self::Quick => match shrinking_factor(piece)? {
                // There are few repeats to find, as in the Fifteen Puzzle's and the cube's tables.
                ..3.5 => compress_quickly(piece, SMALL_TABLE_BITS),
                // There are short ones, as in Hanoi's, which only a closer search finds.
                3.5..5.0 => zstd::bulk::compress(piece, USUAL_LEVEL),
                _ => compress_quickly(piece, LARGE_TABLE_BITS),
            },
            Self::Tightest => zstd::bulk::compress(piece, TIGHTEST_LEVEL),
        }
    }
}

/// By how much a sample of a piece shrinks.
fn shrinking_factor(piece: &[u8]) -> io::Result<f64> {
    let second_half = &piece[piece.len() / 2..];
    let sample = &second_half[..second_half.len().min(SAMPLE_BYTES)];
    let packed = compress_quickly(sample, SMALL_TABLE_BITS)?;
    Ok(sample.len() as f64 / packed.len() as f64)
}

fn compress_quickly(bytes: &[u8], table_bits: u32) -> io::Result<Vec<u8>> {
    let mut compressor = Compressor::new(QUICKEST_LEVEL)?;
    compressor.set_parameter(CParameter::WindowLog(PIECE.ilog2()))?;
    compressor.set_parameter(CParameter::HashLog(table_bits))?;
    compressor.set_parameter(CParameter::MinMatch(SHORTEST_MATCH))?;
    compressor.compress(bytes)
}
