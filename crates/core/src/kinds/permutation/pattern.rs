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

    /// That of a group of a puzzle's pieces, in ascending order.
    pub fn new(puzzle: &Puzzle, group: &[u8]) -> Result<Self> {
        let is_kept = |piece: usize| group.contains(&(piece as u8));
        let mut sizes = Vec::new();
        // For each piece of the pattern's orbits, its number in the puzzle.
        let mut originals = Vec::new();
        for span in puzzle.pieces().spans() {
            if span.pieces().any(is_kept) {
                sizes.push([span.count, span.orientations]);
                originals.extend(span.pieces());
            }
        }
        let pieces = Pieces::new(&sizes)?;

        let mut kept = Vec::new();
        for (piece, &original) in originals.iter().enumerate() {
            if is_kept(original) {
                kept.push(piece as u8);
            }
        }
        let mut moves = Vec::new();
        for step in puzzle.move_states() {
            let step = State(originals.iter().map(|&original| step.0[original]).collect());
            if step != pieces.goal() {
                moves.push(step);
            }
        }
        moves.sort_unstable();
        moves.dedup();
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
        self.inverses().iter().all(|inverse| self.moves.contains(inverse))
    }

    /// The description in a table's header.
    pub fn to_bytes(&self) -> Vec<u8> {
        let spans = self.pieces.spans();
        let mut bytes = vec![spans.len() as u8, self.kept.len() as u8, self.moves.len() as u8];
        for span in spans {
            bytes.extend([span.count, span.orientations]);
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
        let pieces = Pieces::new(sizes).map_err(|error| Error::damaged(error.to_string()))?;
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
