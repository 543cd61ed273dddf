//! One of a pattern's two colourings, and the keys of its looks.
//!
//! A look is a position for each kept piece. Its key is the sum of a random number for each colour at each position,
//! so it does not depend on which of some alike pieces is where, and can be made for the look's image under any
//! relabelling without making that image.

use std::ops::Range;

use crate::kinds::permutation::colouring::Colouring;
use crate::kinds::permutation::pieces::Pieces;
use crate::kinds::permutation::stickers::StickerMap;

/// A kept piece.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub piece: usize,
    pub orientations: usize,
    pub shows_twist: bool,
    /// Those of its orbit.
    pub first_sticker: usize,
    pub stickers: usize,
    /// Where the numbers for its positions start, in any list that has one for each position of each slot.
    pub offset: usize,
}

impl Slot {
    pub fn positions(self) -> Range<usize> {
        self.offset..self.offset + self.stickers
    }
}

#[derive(Debug)]
pub struct Half {
    /// Colour by colour.
    pub slots: Vec<Slot>,
    /// The slots of each colour.
    pub classes: Vec<Range<usize>>,
    /// For each piece, its slot if it has one.
    pub slot_of: Vec<usize>,
    /// What each slot adds to a key at each position. Only a listing needs more than the low half of each.
    pub weights: Vec<u128>,
    pub goal: Vec<u8>,
}

impl Half {
    pub fn new(pieces: &Pieces, colouring: &Colouring) -> Self {
        let homes = pieces.positions(&pieces.goal());
        let slot_of = vec![0; pieces.count()];
        let mut half = Self { slots: Vec::new(), classes: Vec::new(), slot_of, weights: Vec::new(), goal: Vec::new() };
        for (colour, members) in colouring.classes() {
            let span = pieces.span_of(colour.first);
            let orientations = usize::from(span.orientations);
            let mut weights = Vec::new();
            for position in 0..span.stickers() {
                let seen = if colour.shows_twist { position } else { position - position % orientations };
                weights.push(random_weight(colour.first, seen));
            }
            half.classes.push(half.slots.len()..half.slots.len() + members.len());
            for piece in members {
                half.slot_of[piece] = half.slots.len();
                let first_sticker = span.first_sticker.into();
                let offset = half.weights.len();
                half.slots.push(Slot {
                    piece,
                    orientations,
                    shows_twist: colour.shows_twist,
                    first_sticker,
                    stickers: span.stickers(),
                    offset,
                });
                half.weights.extend(&weights);
                half.goal.push(homes[piece]);
            }
        }
        half
    }

    /// The count of kept pieces, which is a look's length.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub fn key(&self, look: &[u8]) -> u128 {
        let mut key = 0_u128;
        for (slot, &position) in self.slots.iter().zip(look) {
            key = key.wrapping_add(self.weights[slot.offset + usize::from(position)]);
        }
        key
    }

    /// The low half of each weight.
    pub fn short_weights(&self) -> Vec<u64> {
        self.weights.iter().map(|&weight| weight as u64).collect()
    }

    /// Appends what looks are sorted by: each slot's place, and then each orbit's positions in ascending order.
    pub fn add_order(&self, look: &[u8], order: &mut Vec<u8>) {
        order.extend(self.slots.iter().zip(look).map(|(slot, position)| position / slot.orientations as u8));
        let start = order.len();
        order.extend(look);
        let mut later = &mut order[start..];
        for orbit in self.slots.chunk_by(|a, b| a.first_sticker == b.first_sticker) {
            let positions;
            (positions, later) = later.split_at_mut(orbit.len());
            positions.sort_unstable();
        }
    }

    /// For each slot and position, the position after a move.
    pub fn images(&self, step: &StickerMap) -> Vec<u8> {
        let mut images = Vec::new();
        for slot in &self.slots {
            let first = slot.first_sticker;
            images.extend((first..first + slot.stickers).map(|sticker| (step.of(sticker) - first) as u8));
        }
        images
    }

    /// Fills in a look after the move that has these [`images`](Self::images).
    #[inline(always)]
    pub fn apply(&self, images: &[u8], before: &[u8], after: &mut [u8]) {
        for ((slot, &before), after) in self.slots.iter().zip(before).zip(after) {
            *after = images[slot.offset + usize::from(before)];
        }
    }

    /// Gives a look its one written form: each colour's positions ascend, and twists that do not show are 0.
    pub fn normalise(&self, look: &mut [u8]) {
        for slots in &self.classes {
            let Slot { orientations, shows_twist, .. } = self.slots[slots.start];
            let orientations = orientations as u8;
            let positions = &mut look[slots.clone()];
            if !shows_twist && orientations > 1 {
                for position in positions.iter_mut() {
                    *position -= *position % orientations;
                }
            }
            positions.sort_unstable();
        }
    }
}

fn random_weight(colour: usize, position: usize) -> u128 {
    let number = 2 * (256 * colour + position) as u64;
    u128::from(split_mix(number)) << 64 | u128::from(split_mix(number + 1))
}

/// The number at this place of the sequence SplitMix64 (Steele, Lea and Flood, 2014).
fn split_mix(place: u64) -> u64 {
    let mut bits = (place + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}
