//! Orbits without their names, and the group of their pieces' arrangements.

use std::ops::Range;

use super::orbit::{MAX_ORIENTATIONS, Orbit};
use super::state::{Spot, State};
use crate::{Error, Result};

/// No puzzle has more pieces.
pub const MAX_PIECES: usize = 128;

/// The pieces of one orbit, among those of all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub first: u8,
    pub count: u8,
    pub orientations: u8,
}

impl Span {
    /// The numbers of its pieces.
    pub fn pieces(self) -> Range<usize> {
        let first = usize::from(self.first);
        first..first + usize::from(self.count)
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
        let mut filled = 0_u128;
        for spot in &state.0[self.pieces()] {
            if spot.place >= self.count || spot.twist >= self.orientations {
                return false;
            }
            filled |= 1 << spot.place;
        }
        filled.count_ones() == u32::from(self.count)
    }
}

/// What a move needs to know of one piece's orbit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct OrbitOfPiece {
    first: u8,
    orientations: u8,
}

/// The sizes of some orbits. Their pieces, and their places, are numbered through all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pieces {
    spans: Vec<Span>,
    orbit_of: Vec<OrbitOfPiece>,
}

impl Pieces {
    /// Those of orbits with these counts of pieces and of orientations, as a header has them.
    pub(super) fn new(sizes: &[[u8; 2]]) -> Result<Self> {
        let total: usize = sizes.iter().map(|&[count, _]| usize::from(count)).sum();
        let is_possible =
            |&[count, orientations]: &[u8; 2]| count > 0 && (1..=MAX_ORIENTATIONS).contains(&orientations);
        if !(1..=MAX_PIECES).contains(&total) || !sizes.iter().all(is_possible) {
            return Err(Error::state(format!("a puzzle has 1 to {MAX_PIECES} pieces, and this one has {total}")));
        }
        let mut spans = Vec::new();
        let mut orbit_of = Vec::new();
        for &[count, orientations] in sizes {
            let first = orbit_of.len() as u8;
            spans.push(Span { first, count, orientations });
            orbit_of.extend(vec![OrbitOfPiece { first, orientations }; count.into()]);
        }
        Ok(Self { spans, orbit_of })
    }

    /// Those of named orbits.
    pub fn of(orbits: &[Orbit]) -> Result<Self> {
        let size = |orbit: &Orbit| [u8::try_from(orbit.pieces().len()).unwrap_or(u8::MAX), orbit.orientations()];
        let sizes: Vec<_> = orbits.iter().map(size).collect();
        Self::new(&sizes)
    }

    /// The count of pieces.
    pub(super) fn count(&self) -> usize {
        self.orbit_of.len()
    }

    pub(super) fn spans(&self) -> &[Span] {
        &self.spans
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
            spots.extend((0..span.count).map(|place| Spot { place, twist: 0 }));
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
            inverse.0[self.place(piece, spot)] = Spot { place: piece as u8 - orbit.first, twist };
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

    /// A byte for each place: its piece's number within the orbit, times the orientations, plus its twist.
    pub(super) fn by_place(&self, state: &State) -> Vec<u8> {
        let mut bytes = vec![0; state.0.len()];
        for (piece, (&spot, orbit)) in state.0.iter().zip(&self.orbit_of).enumerate() {
            bytes[self.place(piece, spot)] = (piece as u8 - orbit.first) * orbit.orientations + spot.twist;
        }
        bytes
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
        let pieces = Pieces::new(&[[2, 3], [1, 1]]).unwrap();
        let state = |bytes: &[u8]| pieces.state(State::from_bytes(bytes).0);
        assert_eq!(state(&[1, 2, 0, 0, 0, 0]).unwrap().spots()[0], Spot { place: 1, twist: 2 });
        assert!(state(&[1, 0, 1, 0, 0, 0]).is_err(), "two pieces in one place");
        assert!(state(&[2, 0, 0, 0, 0, 0]).is_err(), "a place outside the orbit");
        assert!(state(&[1, 3, 0, 0, 0, 0]).is_err(), "a twist out of range");
        assert!(state(&[1, 0, 0, 0]).is_err(), "a missing piece");
    }
}
