//! How to read a look's image off another list of positions, and its key.

use std::collections::HashMap;

use super::half::Half;
use super::key::{Key, Term};
use crate::kinds::permutation::orbit::MAX_ORBIT_STICKERS;
use crate::kinds::permutation::pieces::Pieces;
use crate::kinds::permutation::stickers::{StickerMap, twisted_positions};

/// For each slot of a half: the piece that becomes it, and what each of that one's positions becomes.
#[derive(Clone, Debug)]
pub struct Relabelling {
    pub terms: Vec<Term>,
    pub positions: Vec<u8>,
}

impl Relabelling {
    /// Makes a state in which each sticker lies at `places` of where the sticker that `sources` gives for it lay.
    /// For a symmetry, each is the other's inverse.
    pub fn new(pieces: &Pieces, half: &Half, sources: &StickerMap, places: &StickerMap) -> Self {
        let mut terms = Vec::with_capacity(half.width());
        let mut positions = Vec::with_capacity(half.weights.len());
        for slot in &half.slots {
            let (source, twist) = pieces.locate(sources.of(pieces.stickers_of(slot.piece).start));
            let first_sticker = usize::from(pieces.span_of(source).first_sticker);
            terms.push(Term { source: source as u32, offset: slot.offset as u32 });
            twisted_positions(slot.stickers, slot.orientations, twist).for_each(|position| {
                positions.push((places.of(first_sticker + position) - slot.first_sticker) as u8);
            });
        }
        Self { terms, positions }
    }

    /// Reads one of the half's own looks, and not a position for every piece.
    pub fn of_look(mut self, half: &Half) -> Self {
        for term in &mut self.terms {
            term.source = half.slot_of[term.source as usize] as u32;
        }
        self
    }

    /// Reads what `earlier` reads, and relabels its result. That has a term for each piece.
    pub fn after(mut self, half: &Half, earlier: &Self) -> Self {
        for (term, slot) in self.terms.iter_mut().zip(&half.slots) {
            let before = earlier.terms[term.source as usize];
            term.source = before.source;
            let own = self.positions[slot.positions()].to_vec();
            for (position, &between) in
                self.positions[slot.positions()].iter_mut().zip(&earlier.positions[before.offset as usize..])
            {
                *position = own[usize::from(between)];
            }
        }
        self
    }

    /// The sum of these `weights` of the half's positions, for the image.
    pub fn key(self, half: &Half, weights: &[u64]) -> Key {
        let mut relabelled = Vec::with_capacity(self.positions.len() + MAX_ORBIT_STICKERS);
        for slot in &half.slots {
            let own = &weights[slot.positions()];
            relabelled.extend(self.positions[slot.positions()].iter().map(|&position| own[usize::from(position)]));
        }
        Key::new(&self.terms, 1, relabelled)
    }

    /// The same for several images. Terms whose weights are equal share them, as those of alike pieces mostly do, so
    /// that the weights of all the images fit the first cache.
    pub fn keys(images: impl Iterator<Item = Self>, half: &Half, weights: &[u64]) -> Key {
        let mut offsets = HashMap::new();
        let mut shared = Vec::new();
        let mut terms = Vec::new();
        let mut count = 0;
        for image in images {
            for (term, slot) in image.terms.iter().zip(&half.slots) {
                let own = &weights[slot.positions()];
                let relabelled = Vec::from_iter(
                    image.positions[slot.positions()].iter().map(|&position| own[usize::from(position)]),
                );
                let offset = *offsets.entry(relabelled).or_insert_with_key(|relabelled: &Vec<u64>| {
                    shared.extend(relabelled);
                    (shared.len() - relabelled.len()) as u32
                });
                terms.push(Term { source: term.source, offset });
            }
            count += 1;
        }
        Key::new(&terms, count, shared).with_shuffles()
    }
}
