//! Pieces as stickers, where a twist needs no arithmetic.
//!
//! A piece with `n` orientations has `n` stickers, and its place has `n` *positions* for them. In an orbit, position
//! `n·place + twist` is where the first sticker of a piece lies that has that place and twist. So a byte says where a
//! piece is, and a move is a permutation of positions.

use std::ops::Range;

use super::orbit::MAX_ORBIT_STICKERS;
use super::pieces::Pieces;
use super::state::{Spot, State};

/// Where each sticker goes. They are numbered through all the orbits.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StickerMap(pub Vec<u16>);

impl StickerMap {
    #[inline(always)]
    pub fn of(&self, sticker: usize) -> usize {
        self.0[sticker].into()
    }

    pub fn then(&self, next: &Self) -> Self {
        Self(self.0.iter().map(|&image| next.0[usize::from(image)]).collect())
    }

    pub fn inverse(&self) -> Self {
        let mut inverse = self.clone();
        for (sticker, &image) in self.0.iter().enumerate() {
            inverse.0[usize::from(image)] = sticker as u16;
        }
        inverse
    }
}

/// A move, for states that are a [position](Pieces::positions) for each piece.
#[derive(Clone, Debug)]
pub struct PositionMove(Vec<(Range<usize>, [u8; MAX_ORBIT_STICKERS])>);

impl PositionMove {
    /// The move that makes the state `step` of the goal.
    pub fn new(pieces: &Pieces, step: &State) -> Self {
        let mut orbits = Vec::with_capacity(pieces.spans().len());
        for span in pieces.spans() {
            let mut images = [0; MAX_ORBIT_STICKERS];
            let images_by_place = images.chunks_mut(span.orientations.into());
            for (own_images, target) in images_by_place.zip(&step.0[span.pieces()]) {
                let mut twist = target.twist;
                for image in own_images {
                    *image = target.place * span.orientations + twist;
                    twist = if twist + 1 == span.orientations { 0 } else { twist + 1 };
                }
            }
            orbits.push((span.pieces(), images));
        }
        Self(orbits)
    }

    /// Fills in the positions after the move.
    #[inline(always)]
    pub fn apply(&self, before: &[u8], after: &mut [u8]) {
        for (pieces, images) in &self.0 {
            for (after, &before) in after[pieces.clone()].iter_mut().zip(&before[pieces.clone()]) {
                *after = images[usize::from(before)];
            }
        }
    }
}

impl Pieces {
    /// For each piece of a state: its place times its orientations, plus its twist.
    pub fn positions(&self, state: &State) -> Vec<u8> {
        let position = |(piece, spot): (usize, &Spot)| spot.place * self.orientations(piece) + spot.twist;
        state.0.iter().enumerate().map(position).collect()
    }

    /// The spot of a piece that has this position.
    #[inline(always)]
    pub(super) fn spot_at(&self, piece: usize, position: u8) -> Spot {
        match self.orientations(piece) {
            1 => Spot { place: position, twist: 0 },
            orientations => Spot { place: position / orientations, twist: position % orientations },
        }
    }

    pub(super) fn sticker_count(&self) -> usize {
        self.spans().iter().map(|span| span.stickers()).sum()
    }

    /// The numbers of a piece's stickers.
    pub(super) fn stickers_of(&self, piece: usize) -> Range<usize> {
        let span = self.span_of(piece);
        let orientations = usize::from(span.orientations);
        let first = usize::from(span.first_sticker) + (piece - usize::from(span.first)) * orientations;
        first..first + orientations
    }

    /// The piece that a sticker is on, and which of its stickers that is.
    pub(super) fn locate(&self, sticker: usize) -> (usize, usize) {
        let orbit = self.spans().partition_point(|span| usize::from(span.first_sticker) <= sticker) - 1;
        let span = self.spans()[orbit];
        let position = sticker - usize::from(span.first_sticker);
        let orientations = usize::from(span.orientations);
        (usize::from(span.first) + position / orientations, position % orientations)
    }

    pub(super) fn sticker_map(&self, state: &State) -> StickerMap {
        let mut images = Vec::new();
        for (piece, &spot) in state.0.iter().enumerate() {
            let place = self.stickers_of(self.place(piece, spot));
            let twist = usize::from(spot.twist);
            images.extend((place.start + twist..place.end).chain(place.start..place.start + twist));
        }
        StickerMap(images.into_iter().map(|image| image as u16).collect())
    }
}

/// The positions of an orbit in turn, each with `twist` added.
pub(super) fn twisted_positions(stickers: usize, orientations: usize, twist: usize) -> impl Iterator<Item = usize> {
    let of_place = move |first: usize| (first + twist..first + orientations).chain(first..first + twist);
    (0..stickers).step_by(orientations).flat_map(of_place)
}
