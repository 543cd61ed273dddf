//! Relabellings of the stickers that take the moves to the moves, and so keep every distance.

use std::collections::{BTreeMap, BTreeSet};

use super::colouring::Colouring;
use super::pieces::Pieces;
use super::state::{Spot, State};
use super::stickers::StickerMap;
use crate::{Error, Result};

/// A relabelling that takes orbits to orbits and pieces to pieces. Of a state with sticker `s` at position `p`, it
/// makes the one with the image of `s` at the image of `p`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symmetry(pub(super) StickerMap);

impl Symmetry {
    /// The one that changes nothing.
    pub fn identity(pieces: &Pieces) -> Self {
        Self(pieces.sticker_map(&pieces.goal()))
    }

    /// Checks the image of each sticker. They are numbered through all the orbits, piece by piece. Within an orbit,
    /// a twist by one must become a twist by the same amount on every piece: a mirror's is -1.
    pub fn new(pieces: &Pieces, images: Vec<u16>) -> Result<Self> {
        let mut sorted = images.clone();
        sorted.sort_unstable();
        if !sorted.into_iter().eq(0..pieces.sticker_count() as u16) {
            return Err(Error::damaged("a symmetry is no permutation of the stickers"));
        }
        let map = StickerMap(images);
        for span in pieces.spans() {
            let orientations = usize::from(span.orientations);
            let image = |piece: usize, twist: usize| pieces.locate(map.of(pieces.stickers_of(piece).start + twist));
            let (first_image, first_twist) = image(span.first.into(), 0);
            let target = pieces.span_of(first_image);
            let mut is_sound = (target.count, target.orientations) == (span.count, span.orientations);
            let (_, second_twist) = image(span.first.into(), 1 % orientations);
            let unit = second_twist + orientations - first_twist % orientations;
            for piece in span.pieces() {
                let (other, offset) = image(piece, 0);
                is_sound &= target.pieces().contains(&other);
                is_sound &= (0..orientations)
                    .all(|twist| image(piece, twist) == (other, (offset + unit * twist) % orientations));
            }
            if !is_sound {
                return Err(Error::damaged("a symmetry takes a piece or an orbit apart"));
            }
        }
        Ok(Self(map))
    }

    /// The piece that a piece becomes.
    pub fn piece(&self, pieces: &Pieces, piece: usize) -> usize {
        pieces.locate(self.0.of(pieces.stickers_of(piece).start)).0
    }

    /// What it makes of a state or a move.
    pub fn turned(&self, pieces: &Pieces, state: &State) -> State {
        let turned = self.0.inverse().then(&pieces.sticker_map(state)).then(&self.0);
        let mut spots = Vec::new();
        for piece in 0..pieces.count() {
            let span = pieces.span_of(piece);
            let position = turned.of(pieces.stickers_of(piece).start) - usize::from(span.first_sticker);
            let orientations = usize::from(span.orientations);
            spots.push(Spot { place: (position / orientations) as u8, twist: (position % orientations) as u8 });
        }
        State(spots)
    }

    /// Whether it makes a move of each of these moves.
    pub fn keeps_moves(&self, pieces: &Pieces, moves: &[State]) -> bool {
        let known: BTreeSet<&State> = moves.iter().collect();
        moves.iter().all(|step| known.contains(&self.turned(pieces, step)))
    }

    /// Whether states that look the same in a colouring still do after it. Colours may change places.
    pub fn keeps_colours(&self, pieces: &Pieces, colouring: &Colouring) -> bool {
        let colours = colouring.of_stickers(pieces);
        let mut images = BTreeMap::from([(None, None)]);
        for (sticker, &colour) in colours.iter().enumerate() {
            let image = colours[self.0.of(sticker)];
            if *images.entry(colour).or_insert(image) != image {
                return false;
            }
        }
        // Each colour's stickers go to one colour, and a permutation leaves no colour without any.
        true
    }

    /// What a colouring sees of the states after it, as a colouring of the states before.
    pub fn seen_before(&self, pieces: &Pieces, colouring: &Colouring) -> Vec<Option<usize>> {
        let colours = colouring.of_stickers(pieces);
        let mut first_stickers = BTreeMap::new();
        let mut seen = Vec::new();
        for sticker in 0..colours.len() {
            seen.push(colours[self.0.of(sticker)].map(|colour| *first_stickers.entry(colour).or_insert(sticker)));
        }
        seen
    }

    /// That of some whole orbits, which it must keep among themselves. Their pieces have these numbers.
    pub(super) fn of_orbits(&self, pieces: &Pieces, originals: &[usize]) -> Self {
        let stickers: Vec<usize> = originals.iter().flat_map(|&piece| pieces.stickers_of(piece)).collect();
        let renumbered = |&sticker: &usize| stickers.partition_point(|&other| other < self.0.of(sticker)) as u16;
        Self(StickerMap(stickers.iter().map(renumbered).collect()))
    }
}
