//! What a table of pieces is a table of: the description in its header.

use super::pieces::{Pieces, Spot, State};
use super::puzzle::Puzzle;
use crate::error::ensure_sound;
use crate::format::{Fields, TableKind};
use crate::{Error, Result};

/// Some pieces of some orbits, and what the moves do to those orbits. It has no names, so puzzles
/// that differ only in other orbits, or in their moves' order, share its table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The orbits that have a kept piece.
    pub pieces: Pieces,
    /// The kept pieces, in ascending order.
    pub kept: Vec<u8>,
    /// In ascending order, each once, and without one that does nothing.
    pub moves: Vec<State>,
}

impl Pattern {
    /// The kind in such a table's header.
    pub const TABLE: TableKind = TableKind(5);

    /// That of a group of a puzzle's pieces, in ascending order.
    pub fn new(puzzle: &Puzzle, group: &[u8]) -> Result<Self> {
        let is_kept = |piece: usize| group.contains(&(piece as u8));
        let ranges: Vec<_> = puzzle.pieces.ranges().filter(|(range, _)| range.clone().any(is_kept)).collect();
        let pieces = Pieces::new(ranges.iter().map(|(range, ways)| [range.len() as u8, *ways]).collect())?;
        let all = || ranges.iter().flat_map(|(range, _)| range.clone());
        let kept = (0..).zip(all()).filter(|&(_, piece)| is_kept(piece)).map(|(number, _)| number).collect();
        let mut moves: Vec<_> =
            puzzle.moves.iter().map(|step| State(all().map(|piece| step.0[piece]).collect())).collect();
        moves.retain(|step| *step != pieces.goal());
        moves.sort_unstable();
        moves.dedup();
        Ok(Self { pieces, kept, moves })
    }

    /// Whether each move's inverse is a move.
    pub(super) fn has_every_inverse(&self) -> bool {
        self.moves.iter().all(|step| self.moves.contains(&self.pieces.inverse(step)))
    }

    /// The description in a table's header.
    pub fn to_bytes(&self) -> Vec<u8> {
        let counts = [self.pieces.orbits.len(), self.kept.len(), self.moves.len()].map(|count| count as u8);
        let moves: Vec<u8> =
            self.moves.iter().flat_map(|step| &step.0).flat_map(|spot| [spot.place, spot.twist]).collect();
        [&counts, self.pieces.orbits.as_flattened(), &self.kept, &moves].concat()
    }

    /// Reads a table's description.
    pub fn parse(description: &[u8]) -> Result<Self> {
        let mut fields = Fields(description);
        let [orbits, kept, moves] = fields.array("counts")?.map(usize::from);
        let pieces = Pieces::new(fields.bytes(2 * orbits, "orbits")?.as_chunks().0.to_vec());
        let (pieces, kept) =
            (pieces.map_err(|error| Error::damaged(error.to_string()))?, fields.bytes(kept, "pieces")?.to_vec());
        let count = pieces.each.len();
        let step = |bytes: &[u8]| State(bytes.chunks(2).map(|spot| Spot { place: spot[0], twist: spot[1] }).collect());
        let moves: Vec<State> = fields.bytes(2 * count * moves, "moves")?.chunks(2 * count).map(step).collect();
        ensure_sound!(
            kept.is_sorted_by(|a, b| a < b) && kept.last() < Some(&(count as u8)),
            "it keeps the pieces {kept:?}"
        );
        ensure_sound!(moves.iter().all(|step| pieces.holds(step)), "one of its moves is no permutation");
        Ok(Self { pieces, kept, moves })
    }
}
