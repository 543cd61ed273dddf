//! Compresses one piece of a table. The frame depends on the piece alone, and not on the threads.

use std::io;

use pdbforge_core::format::hash::PIECE;
use zstd::bulk::Compressor;
use zstd::zstd_safe::CParameter;

use super::{repeats, sequences};

/// The levels above this one only look further back than a piece is long.
const TIGHTEST_LEVEL: i32 = 19;
const USUAL_LEVEL: i32 = 3;
const QUICKEST_LEVEL: i32 = 1;
/// Shorter matches cost more bytes than they save, where a byte has few values.
const SHORTEST_MATCH: u32 = 7;

/// So much from the middle of a piece shows how well it packs.
const SAMPLE_BYTES: usize = 32 << 10;
/// One that shrinks by less has few repeats to find, as in the Fifteen Puzzle's and the cube's tables.
const FEW_REPEATS: f64 = 4.5;
/// The bits of zstd's table of earlier places. A large one finds more repeats, and a small one stays in the
/// first-level cache.
const LARGE_TABLE_BITS: u32 = 17;
const SMALL_TABLE_BITS: u32 = 13;

/// How a table is packed. Its id is the same either way.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Packing {
    /// At zstd's usual level.
    Usual,
    /// Sooner, and about as small if an entry has four bits or more and few repeats are long.
    Quick,
    /// Sooner, and about as small if its repeats start at multiples of so many bytes.
    ByRows(usize),
    /// For a download: seconds for each 4 MiB.
    Tightest,
}

impl Packing {
    pub(super) fn compress(self, piece: &[u8]) -> io::Result<Vec<u8>> {
        match self {
            Self::Usual => zstd::bulk::compress(piece, USUAL_LEVEL),
            Self::Quick if shrinking_factor(piece)? < FEW_REPEATS => compress_quickly(piece, SMALL_TABLE_BITS),
            Self::Quick => compress_quickly(piece, LARGE_TABLE_BITS),
            Self::ByRows(row_bytes) => sequences::frame(piece, &repeats::find(piece, row_bytes)),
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Rows drawn from a few, each with a byte changed now and then.
    fn rows(row_bytes: usize, kinds: u64, length: usize) -> Vec<u8> {
        let mut seed = 1_u64;
        let mut bytes = Vec::new();
        while bytes.len() < length {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let mut row = vec![0; row_bytes];
            blake3::Hasher::new().update(&((seed >> 33) % kinds).to_le_bytes()).finalize_xof().fill(&mut row);
            row[(seed >> 20) as usize % row_bytes] ^= u8::from(seed >> 60 == 0);
            bytes.extend(row);
        }
        bytes.truncate(length);
        bytes
    }

    #[test]
    fn a_piece_that_is_packed_by_rows_unpacks_whatever_its_rows_are() {
        for length in [1, 31, 40, 1000, sequences::BLOCK_BYTES, sequences::BLOCK_BYTES + 1, 300_000, PIECE] {
            for (row_bytes, kinds) in [(1, 3), (16, 1), (24, 500), (45, u64::MAX)] {
                let piece = rows(row_bytes.max(4), kinds, length);
                for told in [row_bytes, 0, 13, 2 * PIECE] {
                    let frame = Packing::ByRows(told).compress(&piece).unwrap();
                    assert_eq!(zstd::zstd_safe::get_frame_content_size(&frame).unwrap(), Some(length as u64));
                    assert!(zstd::bulk::decompress(&frame, length).unwrap() == piece, "{length} {row_bytes} {told}");
                }
            }
        }
        let frame = Packing::ByRows(24).compress(&rows(24, 500, PIECE)).unwrap();
        assert!(frame.len() < PIECE / 4);
    }
}
