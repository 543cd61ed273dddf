//! What a coloured table is a table of: the description in its header.

use std::num::NonZero;

use super::half::Half;
use super::listing::{MAX_LOOKS, most_looks};
use super::product::Product;
use super::ranking::Ranking;
use super::stripes::Stripes;
use crate::error::ensure_sound;
use crate::format::{Encoding, Fields, TableKind};
use crate::kinds::permutation::chain::{Chain, Level};
use crate::kinds::permutation::colouring::{Colour, Colouring};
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
    /// How many neighbouring columns share an entry.
    pub(super) fold: u32,
}

impl Pattern {
    /// The kind in such a table's header.
    pub const TABLE: TableKind = TableKind(6);
    /// The kind if it is [folded](Self::folded).
    pub const FOLDED_TABLE: TableKind = TableKind(8);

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
        Ok(Self { pieces, moves, outer: colouring.only(|_| false), colouring, symmetries: own, fold: 1 })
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

    /// The same with one entry for each `fold` neighbouring columns of a row, which holds the least of their costs.
    #[must_use]
    pub fn folded(self, fold: NonZero<u32>) -> Self {
        Self { fold: fold.get(), ..self }
    }

    /// How many neighbouring columns share an entry.
    pub fn fold(&self) -> NonZero<u32> {
        NonZero::new(self.fold).unwrap_or(NonZero::<u32>::MIN)
    }

    /// The kind in its table's header.
    pub fn kind(&self) -> TableKind {
        if self.fold == 1 { Self::TABLE } else { Self::FOLDED_TABLE }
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

    /// The columns in a row and the arrangements among them, if its index numbers the inner looks as a product.
    ///
    /// A folded pattern's does so where they show twists, and are every arrangement and every twist of some orbits that the
    /// outer colouring leaves out. The looks must be fewer than 2^32, and the arrangements few enough to list.
    pub fn product_looks(&self) -> Option<(u64, u64)> {
        self.product(MAX_LOOKS).map(|product| (product.count() as u64, product.arrangements() as u64))
    }

    pub(super) fn product(&self, most_listed: usize) -> Option<Product> {
        let inner = self.inner();
        let shows_twist = |colour: &Option<Colour>| colour.is_some_and(|colour| colour.shows_twist);
        let is_uniform =
            |colours: &[Option<Colour>]| colours.iter().all(shows_twist) || !colours.iter().any(shows_twist);
        let is_possible = self.fold > 1
            && inner.colours().iter().any(shows_twist)
            && self.pieces.ranges().all(|orbit| is_uniform(&inner.colours()[orbit]));
        if !is_possible {
            return None;
        }
        let keeps_sum = |piece: usize| self.pieces.span_of(piece).keeps_total_twist(&self.moves);
        Product::new(&Half::new(&self.pieces, &inner), keeps_sum, most_listed)
            .filter(|_| self.reaches_every_inner_arrangement())
    }

    /// Whether every arrangement of the inner colours over their orbits is known to go with the outer goal. In an orbit
    /// that shows its twists, so must every twist, but for one that their sum may fix.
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
        let mut free_twists = Vec::new();
        for orbit in self.pieces.ranges() {
            let colours = &inner.colours()[orbit.clone()];
            if colours.iter().all(Option::is_none) {
                held.extend(orbit);
                continue;
            }
            if self.outer.colours()[orbit.clone()].iter().any(Option::is_some) {
                return false;
            }
            let span = self.pieces.span_of(orbit.start);
            let shows_twists = colours[0].is_some_and(|colour| colour.shows_twist);
            let twists = if shows_twists { span.orientations.into() } else { 1 };
            // Without its hidden twists, a level of the chain counts places.
            for spot in moves.iter_mut().filter(|_| !shows_twists).flat_map(|step| &mut step.0[orbit.clone()]) {
                spot.twist = 0;
            }
            let largest = colours.iter().max_by_key(|&colour| colours.iter().filter(|&other| other == colour).count());
            let mut free = orbit.len();
            for (piece, colour) in orbit.zip(colours) {
                if Some(colour) == largest {
                    filling.push(piece);
                    free_twists.push(twists);
                } else {
                    placed.push(piece);
                    free_places.push(free * twists);
                    free -= 1;
                }
            }
            if let Some(last) = free_twists.last_mut().filter(|_| span.keeps_total_twist(&self.moves)) {
                *last = 1;
            }
        }
        let first_placed = held.len();
        let Some(chain) = Chain::new(&self.pieces, &moves, [held, placed, filling].concat()) else { return false };
        let (of_placed, of_filling) = chain.levels[first_placed..].split_at(free_places.len());
        let goal = self.pieces.goal();
        let twists_at_home =
            |level: &Level| level.ways_back.keys().filter(|spot| spot.place == goal.0[level.piece].place).count();
        of_placed.iter().zip(free_places).all(|(level, free)| level.ways_back.len() == free)
            && of_filling.iter().zip(free_twists).all(|(level, free)| twists_at_home(level) == free)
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
        if self.fold > 1 {
            bytes.extend(self.fold.to_le_bytes());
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
        let fold = if fields.0.is_empty() { 1 } else { fields.u32("fold")? };
        fields.end("moves")?;
        ensure_sound!(fold > 0, "its fold is 0");

        ensure_sound!(moves.iter().all(|step| pieces.holds(step)), "one of its moves is no permutation");
        for symmetry in &symmetries[1..] {
            let keeps_costs = symmetry.keeps_moves(&pieces, &moves) && symmetry.keeps_colours(&pieces, &colouring);
            ensure_sound!(keeps_costs, "one of its symmetries changes its moves or its colours");
        }
        let pattern =
            Self { pieces, moves, outer: colouring.only(|_| false), colouring, symmetries, fold }.split(outer)?;
        ensure_sound!(pattern.to_bytes() == description, "one of its symmetries changes its rows");
        Ok(pattern)
    }
}

fn numbers(fields: &mut Fields<'_>, count: usize, field: &str) -> Result<Vec<u16>> {
    let (pairs, _) = fields.bytes(2 * count, field)?.as_chunks();
    Ok(pairs.iter().copied().map(u16::from_le_bytes).collect())
}
