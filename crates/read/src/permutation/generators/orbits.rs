//! Finds the orbits of the stickers, and those that only repeat another.

use std::cmp::Reverse;

use pdbforge_core::permutation::MAX_ORBIT_STICKERS;

use super::listed::Generator;
use crate::faults::GeneratorFault;

/// What the moves do to the stickers.
pub struct Action {
    /// For each place, where each move takes its sticker.
    pub targets: Vec<Vec<u16>>,
    /// The orbits of more than one sticker. Each sticker but the first is one move from an earlier one.
    orbits: Vec<Vec<usize>>,
    /// Each sticker's number within its orbit.
    pub numbers: Vec<usize>,
}

/// An orbit, with the orbits whose arrangements follow from its own.
pub struct StickerOrbit {
    pub stickers: Vec<usize>,
    /// For each such orbit, the sticker that moves with each of `stickers`.
    pub followers: Vec<Vec<usize>>,
}

impl Action {
    pub fn new(generators: &[Generator], count: usize) -> Result<Self, GeneratorFault> {
        let mut targets = vec![Vec::with_capacity(generators.len()); count];
        for generator in generators {
            for (place, &source) in generator.sources.iter().enumerate() {
                targets[source].push(place as u16);
            }
        }
        let mut action = Self { targets, orbits: Vec::new(), numbers: vec![0; count] };
        let mut is_seen = vec![false; count];
        for first in 0..count {
            if !is_seen[first] {
                action.add_orbit(first, &mut is_seen)?;
            }
        }
        if action.orbits.is_empty() {
            return Err(GeneratorFault::NothingMoves);
        }
        Ok(action)
    }

    fn add_orbit(&mut self, first: usize, is_seen: &mut [bool]) -> Result<(), GeneratorFault> {
        let mut orbit = vec![first];
        is_seen[first] = true;
        let mut done = 0;
        while let Some(&sticker) = orbit.get(done) {
            self.numbers[sticker] = done;
            done += 1;
            for &target in &self.targets[sticker] {
                let target = usize::from(target);
                if !is_seen[target] {
                    is_seen[target] = true;
                    orbit.push(target);
                }
            }
        }
        if orbit.len() > MAX_ORBIT_STICKERS {
            return Err(GeneratorFault::LargeOrbit(orbit.len()));
        }
        if orbit.len() > 1 {
            self.orbits.push(orbit);
        }
        Ok(())
    }

    /// The image of each of an orbit's stickers, under the map that commutes with every move and takes the first of
    /// them to `image`. There is at most one such map, since the moves lead from the first sticker to all the others.
    pub fn commuting_map(&self, orbit: &[usize], image: usize) -> Option<Vec<usize>> {
        let mut images = vec![None; orbit.len()];
        images[0] = Some(image);
        for (number, &sticker) in orbit.iter().enumerate() {
            let image = images[number]?;
            for (&target, &image_target) in self.targets[sticker].iter().zip(&self.targets[image]) {
                let wanted = usize::from(image_target);
                let known = images[self.numbers[usize::from(target)]].get_or_insert(wanted);
                if *known != wanted {
                    return None;
                }
            }
        }
        images.into_iter().collect()
    }

    /// The orbits that repeat no other, in the order of their first stickers.
    ///
    /// One orbit repeats another if a map from the other onto it commutes with every move. On the Dino Cube no edge can
    /// flip, so the edges' second stickers repeat their first ones.
    pub fn independent_orbits(&self) -> Vec<StickerOrbit> {
        let mut largest_first: Vec<&Vec<usize>> = self.orbits.iter().collect();
        largest_first.sort_by_key(|orbit| Reverse(orbit.len()));
        let mut independent: Vec<StickerOrbit> = Vec::new();
        'orbits: for orbit in largest_first {
            for leader in independent.iter_mut().filter(|leader| leader.stickers.len().is_multiple_of(orbit.len())) {
                if let Some(map) = orbit.iter().find_map(|&image| self.commuting_map(&leader.stickers, image)) {
                    leader.followers.push(map);
                    continue 'orbits;
                }
            }
            independent.push(StickerOrbit { stickers: orbit.clone(), followers: Vec::new() });
        }
        independent.sort_by_key(|orbit| orbit.stickers[0]);
        independent
    }
}
