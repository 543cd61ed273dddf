//! What a coloured table is a table of: the description in its header.

use super::half::Half;
use super::listing::{MAX_LOOKS, most_looks};
use super::ranking::Ranking;
use super::stripes::Stripes;
use crate::error::ensure_sound;
use crate::format::{Encoding, Fields, TableKind};
use crate::kinds::permutation::chain::Chain;
use crate::kinds::permutation::colouring::Colouring;
use crate::kinds::permutation::pieces::Pieces;
use crate::kinds::permutation::puzzle::{MAX_MOVES, Puzzle};
use crate::kinds::permutation::state::State;
use crate::kinds::permutation::symmetry::Symmetry;
use crate::{Error, Result};

/// No table has more symmetries, with the identity.
pub const MAX_SYMMETRIES: usize = 128;

/// A colouring of some orbits, what the moves do to those orbits, and how the looks are to be numbered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub(super) pieces: Pieces,
    pub(super) moves: Vec<State>,
    pub(super) colouring: Colouring,
    /// A coarser colouring. Each class of its looks has a row of the table.
    pub(super) outer: Colouring,
    /// The identity is the first.
    pub(super) symmetries: Vec<Symmetry>,
}

impl Pattern {
    /// The kind in such a table's header.
    pub const TABLE: TableKind = TableKind(6);

    /// The length of the payload of such a table.
    pub fn payload_bytes(encoding: Encoding, entries: u64) -> u64 {
        match encoding {
            Encoding::TwoBit => Stripes::count(entries) * Stripes::BYTES as u64,
            _ => encoding.bytes(entries),
        }
    }

    /// That of a group of a puzzle, with those of the puzzle's `symmetries` that keep its colours. Until it is
    /// [split](Self::split), it has one row.
    pub fn new(puzzle: &Puzzle, group: &Colouring, symmetries: &[Symmetry]) -> Result<Self> {
        let (pieces, originals) = puzzle.pieces().some_orbits(|piece| group.colours()[piece].is_some())?;
        let moves = pieces.own_moves(&originals, puzzle.move_states());
        let colouring = group.of_orbits(&originals);
        let mut own = vec![Symmetry::identity(&pieces)];
        for symmetry in symmetries.iter().filter(|symmetry| symmetry.keeps_colours(puzzle.pieces(), group)) {
            let symmetry = symmetry.of_orbits(puzzle.pieces(), &originals);
            if !own.contains(&symmetry) && own.len() < MAX_SYMMETRIES {
                own.push(symmetry);
            }
        }
        Ok(Self { pieces, moves, outer: colouring.only(|_| false), colouring, symmetries: own })
    }

    /// The same with a row for each class of the looks of `outer`, a coarser colouring of [its pieces](Self::pieces).
    /// It loses the symmetries that do not keep that.
    pub fn split(&self, outer: Colouring) -> Result<Self> {
        let is_coarser = outer.colours().len() == self.pieces.count() && outer.is_coarser_than(&self.colouring);
        ensure_sound!(is_coarser, "its rows tell apart what its colours do not");
        let mut split = Self { outer, ..self.clone() };
        split.symmetries.retain(|symmetry| symmetry.keeps_colours(&self.pieces, &split.outer));
        Ok(split)
    }

    /// The orbits that have a piece with a colour.
    pub fn pieces(&self) -> &Pieces {
        &self.pieces
    }

    /// The moves in ascending order, each once, and without one that does nothing.
    pub fn moves(&self) -> &[State] {
        &self.moves
    }

    /// The colours of its pieces.
    pub fn colouring(&self) -> &Colouring {
        &self.colouring
    }

    /// Its symmetries, with the identity first.
    pub fn symmetries(&self) -> &[Symmetry] {
        &self.symmetries
    }

    /// The count of its symmetries, with the identity.
    pub fn symmetry_count(&self) -> usize {
        self.symmetries.len()
    }

    /// How many arrangements the moves reach of the orbits with a piece that `is_wanted`, if all their pieces are
    /// told apart. It is infinite if that takes too long to find.
    pub fn count_arrangements(&self, is_wanted: impl Fn(usize) -> bool) -> f64 {
        let Ok((pieces, originals)) = self.pieces.some_orbits(is_wanted) else { return 1.0 };
        let moves = pieces.own_moves(&originals, &self.moves);
        Chain::new(&pieces, &moves, 0..pieces.count()).map_or(f64::INFINITY, |chain| chain.count())
    }

    /// The entries in a row, if its index ranks the inner looks and does not list them.
    ///
    /// It does so where they are too many to list but fewer than 2^32, show no twists, and are every arrangement of
    /// some orbits that the outer colouring leaves out.
    pub fn ranked_looks(&self) -> Option<u64> {
        self.ranking(MAX_LOOKS).map(|ranking| ranking.count() as u64)
    }

    /// The ranking of the inner looks, if they have one, and are over `most_listed` or too many to list.
    pub(super) fn ranking(&self, most_listed: usize) -> Option<Ranking> {
        let inner = Half::new(&self.pieces, &self.inner());
        let ranking = Ranking::new(&inner)?;
        let is_needed = ranking.count() > most_listed.min(most_looks(&inner));
        (is_needed && self.reaches_every_inner_arrangement()).then_some(ranking)
    }

    /// Whether every arrangement of the inner colours over their orbits is known to go with the outer goal.
    ///
    /// In an orbit, the pieces of the largest colour fill the places that the other pieces leave. So it is enough that
    /// those others can go to any places, one after another, while the outer colouring's orbits stay solved. A
    /// stabiliser chain with the pieces in that order shows this.
    fn reaches_every_inner_arrangement(&self) -> bool {
        let inner = self.inner();
        let mut moves = self.moves.clone();
        let mut held = Vec::new();
        let mut placed = Vec::new();
        let mut free_places = Vec::new();
        let mut filling = Vec::new();
        for orbit in self.pieces.ranges() {
            let colours = &inner.colours()[orbit.clone()];
            if colours.iter().all(Option::is_none) {
                held.extend(orbit);
                continue;
            }
            if self.outer.colours()[orbit.clone()].iter().any(Option::is_some) {
                return false;
            }
            // Without its hidden twists, a level of the chain counts places.
            for spot in moves.iter_mut().flat_map(|step| &mut step.0[orbit.clone()]) {
                spot.twist = 0;
            }
            let largest = colours.iter().max_by_key(|&colour| colours.iter().filter(|&other| other == colour).count());
            let mut free = orbit.len();
            for (piece, colour) in orbit.zip(colours) {
                if Some(colour) == largest {
                    filling.push(piece);
                } else {
                    placed.push(piece);
                    free_places.push(free);
                    free -= 1;
                }
            }
        }
        let first_placed = held.len();
        let Some(chain) = Chain::new(&self.pieces, &moves, [held, placed, filling].concat()) else { return false };
        chain.levels[first_placed..].iter().zip(free_places).all(|(level, free)| level.ways_back.len() == free)
    }

    /// The colours that tell a row's entries apart: all but those that the outer colouring has just as they are.
    pub(super) fn inner(&self) -> Colouring {
        let outer = self.outer.classes();
        let mut settled = self.colouring.classes();
        settled.retain(|class| outer.binary_search(class).is_ok());
        self.colouring.only(|colour| settled.binary_search_by_key(&colour, |(known, _)| *known).is_err())
    }

    /// The description in a table's header.
    pub fn to_bytes(&self) -> Vec<u8> {
        let spans = self.pieces.spans();
        let mut numbers = vec![spans.len() as u16, self.moves.len() as u16, self.symmetries.len() as u16 - 1];
        for span in spans {
            numbers.extend([span.count, span.orientations.into()]);
        }
        numbers.extend(self.colouring.codes());
        numbers.extend(self.outer.codes());
        for symmetry in &self.symmetries[1..] {
            numbers.extend(&symmetry.0.0);
        }
        let mut bytes: Vec<u8> = numbers.into_iter().flat_map(u16::to_le_bytes).collect();
        for step in &self.moves {
            bytes.extend(step.bytes());
        }
        bytes
    }

    /// Reads a table's description, and refuses a symmetry that could change a cost.
    pub fn parse(description: &[u8]) -> Result<Self> {
        let mut fields = Fields(description);
        let counts = numbers(&mut fields, 3, "counts")?;
        let [orbit_count, move_count, symmetry_count] = [0, 1, 2].map(|at| usize::from(counts[at]));
        ensure_sound!(move_count <= MAX_MOVES, "it has {move_count} moves");
        ensure_sound!(symmetry_count < MAX_SYMMETRIES, "it has {symmetry_count} symmetries");
        let mut sizes = Vec::new();
        for &[count, orientations] in numbers(&mut fields, 2 * orbit_count, "orbits")?.as_chunks().0 {
            sizes.push((count.into(), u8::try_from(orientations).unwrap_or(u8::MAX)));
        }
        let pieces = Pieces::new(&sizes).map_err(|error| Error::damaged(error.to_string()))?;
        let colouring = Colouring::from_codes(&pieces, &numbers(&mut fields, pieces.count(), "colours")?)?;
        let outer = Colouring::from_codes(&pieces, &numbers(&mut fields, pieces.count(), "outer colours")?)?;
        let mut symmetries = vec![Symmetry::identity(&pieces)];
        for _ in 0..symmetry_count {
            symmetries.push(Symmetry::new(&pieces, numbers(&mut fields, pieces.sticker_count(), "symmetries")?)?);
        }
        let move_length = 2 * pieces.count();
        let move_bytes = fields.bytes(move_length * move_count, "moves")?;
        let moves: Vec<State> = move_bytes.chunks(move_length).map(State::from_bytes).collect();
        fields.end("moves")?;

        ensure_sound!(moves.iter().all(|step| pieces.holds(step)), "one of its moves is no permutation");
        for symmetry in &symmetries[1..] {
            let keeps_costs = symmetry.keeps_moves(&pieces, &moves) && symmetry.keeps_colours(&pieces, &colouring);
            ensure_sound!(keeps_costs, "one of its symmetries changes its moves or its colours");
        }
        let pattern = Self { pieces, moves, outer: colouring.only(|_| false), colouring, symmetries }.split(outer)?;
        ensure_sound!(pattern.to_bytes() == description, "one of its symmetries changes its rows");
        Ok(pattern)
    }
}

fn numbers(fields: &mut Fields<'_>, count: usize, field: &str) -> Result<Vec<u16>> {
    let (pairs, _) = fields.bytes(2 * count, field)?.as_chunks();
    Ok(pairs.iter().copied().map(u16::from_le_bytes).collect())
}
