//! Orbits without their names, and the group of their pieces' arrangements.

use std::ops::Range;

use super::orbit::{MAX_ORBIT_STICKERS, MAX_ORIENTATIONS, Orbit};
use super::state::{Spot, State};
use crate::{Error, Result};

/// No puzzle has more pieces.
pub(super) const MAX_PIECES: usize = 1024;

/// No puzzle's pieces have more orientations in all.
const MAX_STICKERS: usize = 1 << 14;

/// The pieces of one orbit, among those of all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub first: u16,
    pub count: u16,
    pub orientations: u8,
    pub first_sticker: u16,
}

impl Span {
    /// The numbers of its pieces.
    pub fn pieces(self) -> Range<usize> {
        let first = usize::from(self.first);
        first..first + usize::from(self.count)
    }

    /// The count of its stickers: its pieces times its orientations.
    pub fn stickers(self) -> usize {
        usize::from(self.count) * usize::from(self.orientations)
    }

    /// The sum of its twists in a state.
    pub fn total_twist(self, state: &State) -> u32 {
        let sum: u32 = state.0[self.pieces()].iter().map(|spot| u32::from(spot.twist)).sum();
        sum % u32::from(self.orientations)
    }

    /// Whether no move changes the sum of its twists.
    pub fn keeps_total_twist(self, moves: &[State]) -> bool {
        moves.iter().all(|step| self.total_twist(step) == 0)
    }

    /// Whether each of its places has one piece, and each twist is in range.
    fn is_arranged_in(self, state: &State) -> bool {
        let mut is_filled = [false; MAX_ORBIT_STICKERS];
        for spot in &state.0[self.pieces()] {
            let is_in_range = u16::from(spot.place) < self.count && spot.twist < self.orientations;
            if !is_in_range || is_filled[usize::from(spot.place)] {
                return false;
            }
            is_filled[usize::from(spot.place)] = true;
        }
        true
    }
}

/// The sizes of some orbits. Their pieces, and their places, are numbered through all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pieces {
    spans: Vec<Span>,
    orbit_of: Vec<Span>,
}

impl Pieces {
    /// Those of orbits with these counts of pieces and of orientations, as a header has them.
    pub(super) fn new(sizes: &[(usize, u8)]) -> Result<Self> {
        let total: usize = sizes.iter().map(|&(count, _)| count).sum();
        if !(1..=MAX_PIECES).contains(&total) {
            return Err(Error::state(format!("a puzzle has 1 to {MAX_PIECES} pieces, and this one has {total}")));
        }
        let mut spans = Vec::new();
        let mut orbit_of = Vec::new();
        let mut stickers = 0;
        for &(count, orientations) in sizes {
            let first = orbit_of.len() as u16;
            let span = Span { first, count: count as u16, orientations, first_sticker: stickers as u16 };
            if !(1..=MAX_ORBIT_STICKERS).contains(&span.stickers()) || orientations > MAX_ORIENTATIONS {
                return Err(Error::state("an orbit's pieces times its orientations must be from 1 to 256"));
            }
            stickers += span.stickers();
            if stickers > MAX_STICKERS {
                return Err(Error::state(format!("a puzzle's pieces have at most {MAX_STICKERS} orientations in all")));
            }
            spans.push(span);
            orbit_of.extend(vec![span; count]);
        }
        Ok(Self { spans, orbit_of })
    }

    /// Those of named orbits.
    pub fn of(orbits: &[Orbit]) -> Result<Self> {
        let sizes: Vec<_> = orbits.iter().map(|orbit| (orbit.pieces().len(), orbit.orientations())).collect();
        Self::new(&sizes)
    }

    /// The count of pieces.
    pub fn count(&self) -> usize {
        self.orbit_of.len()
    }

    pub(super) fn spans(&self) -> &[Span] {
        &self.spans
    }

    #[inline(always)]
    pub(super) fn span_of(&self, piece: usize) -> Span {
        self.orbit_of[piece]
    }

    /// The ways that a piece can sit in a place.
    #[inline(always)]
    pub fn orientations(&self, piece: usize) -> u8 {
        self.orbit_of[piece].orientations
    }

    /// The orbits that have a piece that `is_wanted`, and for each of their pieces its number here.
    pub(super) fn some_orbits(&self, is_wanted: impl Fn(usize) -> bool) -> Result<(Self, Vec<usize>)> {
        let mut sizes = Vec::new();
        let mut originals = Vec::new();
        for span in &self.spans {
            if span.pieces().any(&is_wanted) {
                sizes.push((span.count.into(), span.orientations));
                originals.extend(span.pieces());
            }
        }
        Ok((Self::new(&sizes)?, originals))
    }

    /// What some moves do to the `originals` that [`some_orbits`](Self::some_orbits) gave with these pieces: in
    /// ascending order, each once, and without one that does nothing.
    pub(super) fn own_moves(&self, originals: &[usize], moves: &[State]) -> Vec<State> {
        let goal = self.goal();
        let mut own = Vec::new();
        for step in moves {
            let step = State(originals.iter().map(|&original| step.0[original]).collect());
            if step != goal {
                own.push(step);
            }
        }
        own.sort_unstable();
        own.dedup();
        own
    }

    /// Whether each move's inverse is among them.
    pub(crate) fn has_every_inverse(&self, moves: &[State]) -> bool {
        moves.iter().all(|step| moves.contains(&self.inverse(step)))
    }

    /// The numbers of each orbit's pieces.
    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        self.spans.iter().map(|span| span.pieces())
    }

    /// The number of the place that a piece is in.
    #[inline(always)]
    pub fn place(&self, piece: usize, spot: Spot) -> usize {
        usize::from(self.orbit_of[piece].first) + usize::from(spot.place)
    }

    /// Every piece at home.
    pub fn goal(&self) -> State {
        let mut spots = Vec::with_capacity(self.count());
        for span in &self.spans {
            spots.extend((0..span.count).map(|place| Spot { place: place as u8, twist: 0 }));
        }
        State(spots)
    }

    /// Checks a spot for each piece: each place must have one piece, and each twist be in range.
    /// This makes a move, so it does not ask whether any other moves reach the state.
    pub fn state(&self, spots: Vec<Spot>) -> Result<State> {
        let state = State(spots);
        if !self.holds(&state) {
            return Err(Error::state("the spots do not put one piece in each place, with a twist that is in range"));
        }
        Ok(state)
    }

    /// Whether a state is an arrangement of these pieces.
    pub(super) fn holds(&self, state: &State) -> bool {
        state.0.len() == self.count() && self.spans.iter().all(|span| span.is_arranged_in(state))
    }

    /// Where a move takes a piece.
    #[inline(always)]
    pub fn moved(&self, piece: usize, spot: Spot, step: &State) -> Spot {
        let Spot { place, twist } = step.0[self.place(piece, spot)];
        Spot { place, twist: add_twists(twist, spot.twist, self.orbit_of[piece].orientations) }
    }

    /// A state after a move.
    pub fn then(&self, state: &State, step: &State) -> State {
        State(state.0.iter().enumerate().map(|(piece, &spot)| self.moved(piece, spot, step)).collect())
    }

    /// The move that undoes one.
    pub fn inverse(&self, step: &State) -> State {
        let mut inverse = step.clone();
        for (piece, (&spot, orbit)) in step.0.iter().zip(&self.orbit_of).enumerate() {
            let twist = (orbit.orientations - spot.twist) % orbit.orientations;
            inverse.0[self.place(piece, spot)] = Spot { place: (piece as u16 - orbit.first) as u8, twist };
        }
        inverse
    }

    /// Whether a state is an odd number of swaps from the goal.
    pub(super) fn is_odd(&self, state: &State) -> bool {
        let mut places = Vec::new();
        let mut inversions = 0;
        for (piece, &spot) in state.0.iter().enumerate() {
            let place = self.place(piece, spot);
            inversions += places.iter().filter(|&&earlier| earlier > place).count();
            places.push(place);
        }
        inversions % 2 == 1
    }
}

/// The sum modulo `orientations`, with no division: if it is in range, the subtraction wraps to more.
#[inline(always)]
fn add_twists(one: u8, other: u8, orientations: u8) -> u8 {
    let sum = one + other;
    sum.min(sum.wrapping_sub(orientations))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_arrangement_becomes_a_state() {
        let pieces = Pieces::new(&[(2, 3), (1, 1)]).unwrap();
        let state = |bytes: &[u8]| pieces.state(State::from_bytes(bytes).0);
        assert_eq!(state(&[1, 2, 0, 0, 0, 0]).unwrap().spots()[0], Spot { place: 1, twist: 2 });
        assert!(state(&[1, 0, 1, 0, 0, 0]).is_err(), "two pieces in one place");
        assert!(state(&[2, 0, 0, 0, 0, 0]).is_err(), "a place outside the orbit");
        assert!(state(&[1, 3, 0, 0, 0, 0]).is_err(), "a twist out of range");
        assert!(state(&[1, 0, 0, 0]).is_err(), "a missing piece");
    }
}
