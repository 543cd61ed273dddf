//! What can be seen of each piece: in a puzzle's goal, or in one group.

use super::pieces::Pieces;
use super::state::State;
use crate::{Error, Result};

/// What some alike pieces of one orbit share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour {
    /// The first of them, numbered through all the orbits.
    pub first: usize,
    /// Whether their twists can be seen. With one orientation there are none to see.
    pub shows_twist: bool,
}

/// Each piece's colour, or none if it is left out. Two states *look* the same if each place shows the same in both.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Colouring(Vec<Option<Colour>>);

impl Colouring {
    /// Checks a colour for each piece.
    pub fn new(pieces: &Pieces, mut colours: Vec<Option<Colour>>) -> Result<Self> {
        if colours.len() != pieces.count() {
            return Err(Error::state(format!("there are {} colours for {} pieces", colours.len(), pieces.count())));
        }
        for piece in 0..colours.len() {
            let Some(colour) = &mut colours[piece] else { continue };
            colour.shows_twist &= pieces.orientations(piece) > 1;
            let colour = *colour;
            let orbit_start = usize::from(pieces.span_of(piece).first);
            if !(orbit_start..=piece).contains(&colour.first) || colours[colour.first] != Some(colour) {
                return Err(Error::state(format!("piece {piece} has a colour that is not its first piece's")));
            }
        }
        Ok(Self(colours))
    }

    /// Every piece has a colour of its own, and shows its twist.
    pub fn distinct(pieces: &Pieces) -> Self {
        let own = |first| Some(Colour { first, shows_twist: pieces.orientations(first) > 1 });
        Self((0..pieces.count()).map(own).collect())
    }

    /// Each piece's colour.
    #[inline(always)]
    pub fn colours(&self) -> &[Option<Colour>] {
        &self.0
    }

    /// The pieces that have a colour, in ascending order.
    pub fn kept(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.0.len()).filter(|&piece| self.0[piece].is_some())
    }

    /// Each colour with its pieces, in ascending order.
    pub fn classes(&self) -> Vec<(Colour, Vec<usize>)> {
        let mut classes: Vec<(Colour, Vec<usize>)> = Vec::new();
        for (piece, &colour) in self.0.iter().enumerate() {
            let Some(colour) = colour else { continue };
            match classes.binary_search_by_key(&colour, |(known, _)| *known) {
                Ok(at) => classes[at].1.push(piece),
                Err(_) => classes.push((colour, vec![piece])),
            }
        }
        classes
    }

    /// Whether states that look the same in `finer` always do in this one.
    pub(crate) fn is_coarser_than(&self, finer: &Self) -> bool {
        self.0.iter().zip(&finer.0).all(|(&own, &fine)| match (own, fine) {
            (_, None) => own.is_none(),
            (_, Some(fine)) => {
                self.0[fine.first] == own && (fine.shows_twist || !own.is_some_and(|own| own.shows_twist))
            }
        })
    }

    /// Whether a state looks as the goal does.
    pub(crate) fn looks_solved(&self, pieces: &Pieces, state: &State) -> bool {
        state.0.iter().zip(&self.0).enumerate().all(|(piece, (&spot, &colour))| {
            let is_twisted = spot.twist != 0 && colour.is_some_and(|colour| colour.shows_twist);
            self.0[pieces.place(piece, spot)] == colour && !is_twisted
        })
    }

    /// Without the pieces that are not `is_kept`, which must keep a colour's pieces all or none.
    pub(super) fn only(&self, is_kept: impl Fn(Colour) -> bool) -> Self {
        Self(self.0.iter().map(|colour| colour.filter(|&colour| is_kept(colour))).collect())
    }

    /// That of some whole orbits, which have the pieces with these numbers.
    pub(super) fn of_orbits(&self, originals: &[usize]) -> Self {
        let mut colours = Vec::new();
        for (piece, &original) in originals.iter().enumerate() {
            let shift = original - piece;
            colours.push(self.0[original].map(|colour| Colour { first: colour.first - shift, ..colour }));
        }
        Self(colours)
    }

    /// For each sticker of a kept piece, the first sticker that looks the same.
    pub(super) fn of_stickers(&self, pieces: &Pieces) -> Vec<Option<usize>> {
        let mut stickers = Vec::new();
        for (piece, colour) in self.0.iter().enumerate() {
            for twist in 0..usize::from(pieces.orientations(piece)) {
                let alike = |colour: Colour| {
                    pieces.stickers_of(colour.first).start + if colour.shows_twist { twist } else { 0 }
                };
                stickers.push(colour.map(alike));
            }
        }
        stickers
    }

    /// A number for each piece, as manifests and headers have it: 0 if it is left out; or else 1, plus twice its
    /// colour's first piece, plus 1 if its twist shows.
    pub(super) fn codes(&self) -> impl Iterator<Item = u16> + '_ {
        self.0
            .iter()
            .map(|colour| colour.map_or(0, |colour| 1 + 2 * colour.first as u16 + u16::from(colour.shows_twist)))
    }

    /// Reads stored [`codes`](Self::codes).
    pub(super) fn from_codes(pieces: &Pieces, codes: &[u16]) -> Result<Self> {
        let colour = |code: u16| Colour { first: usize::from(code / 2), shows_twist: code % 2 == 1 };
        let colours = codes.iter().map(|code| code.checked_sub(1).map(colour)).collect();
        Self::new(pieces, colours).map_err(|error| Error::damaged(error.to_string()))
    }
}
