//! What a table of pieces is a table of: the description in its header.

use super::pieces::Pieces;
use super::puzzle::Puzzle;
use super::state::{Spot, State};
use crate::error::ensure_sound;
use crate::format::{Fields, TableKind};
use crate::{Error, Result};

/// Some pieces of some orbits, and what the moves do to those orbits. It has no names, so puzzles
/// that differ only in other orbits, or in their moves' order, share its table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub(super) pieces: Pieces,
    kept: Vec<u8>,
    pub(super) moves: Vec<State>,
}

impl Pattern {
    /// The kind in such a table's header.
    pub const TABLE: TableKind = TableKind(5);

    /// The most pieces of a puzzle that has such tables.
    pub(super) const MAX_PIECES: usize = 128;
    /// Its most moves.
    pub(super) const MAX_MOVES: usize = 64;

    /// Whether a puzzle can have such tables: it is small, and has no alike pieces, ignored twists or notation.
    pub fn can_serve(puzzle: &Puzzle) -> bool {
        let is_small = puzzle.pieces().count() <= Self::MAX_PIECES && puzzle.moves().len() <= Self::MAX_MOVES;
        is_small && puzzle.is_distinct() && puzzle.notation().is_empty()
    }

    /// That of a group of such a puzzle's pieces, in ascending order.
    pub fn new(puzzle: &Puzzle, group: &[u8]) -> Result<Self> {
        let is_kept = |piece: usize| group.contains(&(piece as u8));
        let (pieces, originals) = puzzle.pieces().some_orbits(is_kept)?;
        let mut kept = Vec::new();
        for (piece, &original) in originals.iter().enumerate() {
            if is_kept(original) {
                kept.push(piece as u8);
            }
        }
        let moves = pieces.own_moves(&originals, puzzle.move_states());
        Ok(Self { pieces, kept, moves })
    }

    /// The orbits that have a kept piece.
    #[inline(always)]
    pub fn pieces(&self) -> &Pieces {
        &self.pieces
    }

    /// The kept pieces, in ascending order.
    #[inline(always)]
    pub fn kept(&self) -> impl Iterator<Item = usize> + '_ {
        self.kept.iter().map(|&piece| usize::from(piece))
    }

    /// The kept pieces' spots in the goal.
    pub fn homes(&self) -> impl Iterator<Item = Spot> + '_ {
        let goal = self.pieces.goal();
        self.kept().map(move |piece| goal.0[piece])
    }

    /// The moves in ascending order, each once, and without one that does nothing.
    #[inline(always)]
    pub fn moves(&self) -> &[State] {
        &self.moves
    }

    /// What undoes each move.
    pub fn inverses(&self) -> Vec<State> {
        self.moves.iter().map(|step| self.pieces.inverse(step)).collect()
    }

    /// Whether each move's inverse is a move.
    pub(super) fn has_every_inverse(&self) -> bool {
        self.pieces.has_every_inverse(&self.moves)
    }

    /// The description in a table's header.
    pub fn to_bytes(&self) -> Vec<u8> {
        let spans = self.pieces.spans();
        let mut bytes = vec![spans.len() as u8, self.kept.len() as u8, self.moves.len() as u8];
        for span in spans {
            bytes.extend([span.count as u8, span.orientations]);
        }
        bytes.extend(&self.kept);
        for step in &self.moves {
            bytes.extend(step.bytes());
        }
        bytes
    }

    /// Reads a table's description.
    pub fn parse(description: &[u8]) -> Result<Self> {
        let mut fields = Fields(description);
        let [orbit_count, kept_count, move_count] = fields.array("counts")?.map(usize::from);
        let (sizes, _) = fields.bytes(2 * orbit_count, "orbits")?.as_chunks();
        let sizes: Vec<_> = sizes.iter().map(|&[count, orientations]| (count.into(), orientations)).collect();
        let pieces = Pieces::new(&sizes).map_err(|error| Error::damaged(error.to_string()))?;
        ensure_sound!(pieces.count() <= Self::MAX_PIECES, "it has {} pieces", pieces.count());
        let kept = fields.bytes(kept_count, "pieces")?.to_vec();
        let move_length = 2 * pieces.count();
        let move_bytes = fields.bytes(move_length * move_count, "moves")?;
        let moves: Vec<State> = move_bytes.chunks(move_length).map(State::from_bytes).collect();

        let all_exist = kept.iter().all(|&piece| usize::from(piece) < pieces.count());
        ensure_sound!(all_exist && kept.is_sorted_by(|a, b| a < b), "it keeps the pieces {kept:?}");
        ensure_sound!(moves.iter().all(|step| pieces.holds(step)), "one of its moves is no permutation");
        Ok(Self { pieces, kept, moves })
    }
}
