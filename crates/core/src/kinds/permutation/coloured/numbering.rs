//! Gives each listed look its number, from a short key.
//!
//! A perfect hash of all the looks takes five bytes for each, and a lookup then waits for those. But often every
//! arrangement of the pieces goes with the same twists. Then the key's low bits are made to hold the twists, and only
//! the arrangements are hashed.

use super::half::{Half, Slot};
use super::listing::Sorted;
use super::perfect_hash::PerfectHash;
use crate::Result;

/// The low bits of a key that may hold twists.
pub const TWIST_MASK: u64 = (1 << 16) - 1;

#[derive(Debug)]
pub struct Numbering {
    /// What each slot adds to a key at each position.
    pub weights: Vec<u64>,
    /// The bits of a key that are hashed.
    hashed: u64,
    hash: PerfectHash,
    /// What the other bits add to the number.
    twist_numbers: Vec<u16>,
}

impl Numbering {
    pub fn new(half: &Half, looks: &Sorted) -> Result<Self> {
        if let Some(product) = Self::of_product(half, looks) {
            return Ok(product);
        }
        let hash = looks.hash(half)?;
        Ok(Self { weights: half.short_weights(), hashed: u64::MAX, hash, twist_numbers: vec![0] })
    }

    fn of_product(half: &Half, looks: &Sorted) -> Option<Self> {
        let weights = weights_with_twists(half)?;
        let key = |number: usize| {
            let weight = |(slot, &position): (&Slot, &u8)| weights[slot.offset + usize::from(position)];
            half.slots.iter().zip(looks.look(number)).map(weight).fold(0, u64::wrapping_add)
        };
        let keys: Vec<u64> = (0..looks.count).map(key).collect();
        let runs: Vec<&[u64]> = keys.chunk_by(|a, b| (a ^ b) & !TWIST_MASK == 0).collect();
        let twists = |run: &[u64]| Vec::from_iter(run.iter().map(|key| (key & TWIST_MASK) as u16));
        let first_twists = twists(runs[0]);
        if !first_twists.is_sorted_by(|a, b| a < b) || runs.iter().any(|run| twists(run) != first_twists) {
            return None;
        }
        Self::of_parts(weights, &Vec::from_iter(runs.iter().map(|run| run[0] & !TWIST_MASK)), &first_twists)
    }

    /// That of each of some arrangements, which are given by their keys, with each of some twists.
    pub fn of_parts(weights: Vec<u64>, arrangements: &[u64], twists: &[u16]) -> Option<Self> {
        let mut hash = PerfectHash::new(arrangements)?;
        hash.change_values(|arrangement| arrangement * twists.len() as u32);
        let mut twist_numbers = vec![0; TWIST_MASK as usize + 1];
        for (number, &code) in twists.iter().enumerate() {
            twist_numbers[usize::from(code)] = number as u16;
        }
        Some(Self { weights, hashed: !TWIST_MASK, hash, twist_numbers })
    }

    /// A look's number. Any other key gives that of one of them.
    #[inline(always)]
    pub fn of(&self, key: u64) -> usize {
        self.hash.get(key & self.hashed) as usize + usize::from(self.twist_numbers[(key & !self.hashed) as usize])
    }
}

/// Weights whose low bits add up to a digit for each place's twist, the first highest, if those fit.
pub fn weights_with_twists(half: &Half) -> Option<Vec<u64>> {
    let mut weights = half.short_weights();
    let mut later_orbits = 1_u64;
    for orbit in half.slots.chunk_by(|a, b| a.first_sticker == b.first_sticker).rev() {
        let orientations = orbit[0].orientations;
        let places = (orbit[0].stickers / orientations) as u32;
        let base = if orbit.iter().any(|slot| slot.shows_twist) { orientations as u64 } else { 1 };
        let with_this_orbit =
            base.checked_pow(places)?.checked_mul(later_orbits).filter(|&codes| codes <= TWIST_MASK + 1)?;
        for slot in orbit {
            for (place, own) in (0..places).zip(weights[slot.positions()].chunks_mut(orientations)) {
                let unit = if slot.shows_twist { later_orbits * base.pow(places - 1 - place) } else { 0 };
                let of_place = own[0] & !TWIST_MASK;
                for (twist, weight) in (0..).zip(own) {
                    *weight = of_place + twist * unit;
                }
            }
        }
        later_orbits = with_this_orbit;
    }
    Some(weights)
}
