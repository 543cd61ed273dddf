//! BLAKE3 in pieces, so that threads can share the work and the hash is still `b3sum`'s.

use blake3::hazmat::{self, ChainingValue, HasherExt, Mode};

use crate::error::ensure_sound;
use crate::threads::{self, Threads};
use crate::{Id, Result};

/// The bytes of content in one piece, and in one zstd frame. A power of two.
pub const PIECE: usize = 4 << 20;

/// The hash of one piece, which counts as the whole or as a part, whichever it turns out to be.
#[derive(Clone, Copy, Debug)]
pub struct PieceHash {
    /// Its hash as a subtree of longer content.
    part: ChainingValue,
    /// Its hash as all of the content, which only the first piece can be.
    whole: Option<Id>,
}

impl PieceHash {
    /// Hashes the piece with this number, from 0. It must not be empty.
    pub fn new(number: usize, piece: &[u8]) -> Self {
        let mut hasher = blake3::Hasher::new();
        hasher.set_input_offset(number as u64 * PIECE as u64).update(piece);
        let whole = if number == 0 { Some(Id(hasher.finalize().into())) } else { None };
        Self { part: hasher.finalize_non_root(), whole }
    }
}

/// The id of content whose pieces have these hashes.
pub fn join(pieces: &[PieceHash]) -> Id {
    match pieces {
        [] => Id::of(&[]),
        [PieceHash { whole: Some(id), .. }] => *id,
        _ => {
            let (left, right) = split(pieces);
            Id(hazmat::merge_subtrees_root(&subtree(left), &subtree(right), Mode::Hash).into())
        }
    }
}

/// The hash of some pieces that are not all of the content.
fn subtree(pieces: &[PieceHash]) -> ChainingValue {
    if let [piece] = pieces {
        return piece.part;
    }
    let (left, right) = split(pieces);
    hazmat::merge_subtrees_non_root(&subtree(left), &subtree(right), Mode::Hash)
}

/// Splits pieces as BLAKE3's tree does: the left gets the largest power of two that leaves some for the right.
fn split(pieces: &[PieceHash]) -> (&[PieceHash], &[PieceHash]) {
    pieces.split_at(pieces.len().next_power_of_two() / 2)
}

/// The id of `content`.
pub fn of(content: &[u8], threads: &dyn Threads) -> Id {
    let hash = |(): &mut (), number, piece| Ok(PieceHash::new(number, piece));
    join(&threads::map(threads, content.chunks(PIECE), hash).expect("hashing cannot fail"))
}

/// Refuses content whose hash is not the id that it goes by.
pub(crate) fn expect(found: Id, expected: Id) -> Result<()> {
    ensure_sound!(found == expected, "its content hashes to {found:.12}, not to its id {expected:.12}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_give_the_plain_hash() {
        let content: Vec<u8> = (0..5 * PIECE + 7).map(|i| (i % 251) as u8).collect();
        for length in [0, 1, PIECE - 1, PIECE, PIECE + 1, 2 * PIECE, 3 * PIECE, 4 * PIECE + 1, content.len()] {
            assert_eq!(of(&content[..length], &threads::OneThread), Id::of(&content[..length]), "{length} bytes");
        }
    }
}
