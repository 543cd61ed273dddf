//! Inner looks in which every arrangement of the colours goes with the same twists.
//!
//! A look's number is its arrangement's rank, times the count of twists, plus the number of its twists. That is the order
//! of a listing, but only the arrangements and the twists are held, and not their product.

use super::half::Half;
use super::numbering::{Numbering, TWIST_MASK, weights_with_twists};
use super::ranking::Ranking;

#[derive(Debug)]
pub struct Product {
    ranking: Ranking,
    /// Each combination of twists in ascending order, as the low bits of a key have it.
    codes: Vec<u16>,
    /// For each slot and each position of it, what one twist there adds to a code. It is 0 where no twist shows.
    units: Vec<u16>,
    weights: Vec<u64>,
}

impl Product {
    /// That of a half in whose orbits all twists show, or none. `keeps_sum` says of the orbit with a piece whether its
    /// twists always add up to 0. There is none if the arrangements or the twists are too many.
    pub fn new(half: &Half, keeps_sum: impl Fn(usize) -> bool, most_arrangements: usize) -> Option<Self> {
        let ranking = Ranking::of_places(half).filter(|ranking| ranking.count() <= most_arrangements)?;
        let weights = weights_with_twists(half)?;
        let mut units = vec![0; weights.len()];
        let mut codes = vec![0];
        for orbit in half.slots.chunk_by(|a, b| a.first_sticker == b.first_sticker).filter(|orbit| orbit[0].shows_twist)
        {
            let orientations = orbit[0].orientations;
            for slot in orbit {
                for (position, unit) in units[slot.positions()].iter_mut().enumerate() {
                    *unit = (weights[slot.offset + position - position % orientations + 1] & TWIST_MASK) as u16;
                }
            }
            // Each code so far, with the sum of its twists in this orbit.
            let mut longer = Vec::from_iter(codes.into_iter().map(|code| (code, 0)));
            for &unit in units[orbit[0].positions()].iter().step_by(orientations) {
                let with_twists = |(code, sum): (u16, usize)| {
                    (0..orientations).map(move |twist| (code + twist as u16 * unit, sum + twist))
                };
                longer = longer.into_iter().flat_map(with_twists).collect();
            }
            longer.retain(|(_, sum)| sum % orientations == 0 || !keeps_sum(orbit[0].piece));
            codes = longer.into_iter().map(|(code, _)| code).collect();
        }
        let count = ranking.count() as u64 * codes.len() as u64;
        (count < u32::MAX.into()).then_some(Self { ranking, codes, units, weights })
    }

    /// The count of looks.
    pub fn count(&self) -> usize {
        self.ranking.count() * self.codes.len()
    }

    /// The count of arrangements.
    pub fn arrangements(&self) -> usize {
        self.ranking.count()
    }

    /// Fills in the look that has a number.
    pub fn look(&self, half: &Half, number: usize, look: &mut [u8]) {
        self.ranking.unrank(number / self.codes.len(), look);
        let code = self.codes[number % self.codes.len()];
        for (slot, position) in half.slots.iter().zip(look) {
            if let Some(digits) = code.checked_div(self.units[slot.offset + usize::from(*position)]) {
                *position += (digits % slot.orientations as u16) as u8;
            }
        }
    }

    /// It gives each look's key its number, unless two arrangements have one key.
    pub fn numbering(&self, half: &Half) -> Option<Numbering> {
        let mut look = vec![0; half.width()];
        let mut keys = Vec::with_capacity(self.ranking.count());
        for rank in 0..self.ranking.count() {
            self.ranking.unrank(rank, &mut look);
            let weights =
                half.slots.iter().zip(&look).map(|(slot, &position)| self.weights[slot.offset + usize::from(position)]);
            keys.push(weights.fold(0, u64::wrapping_add));
        }
        Numbering::of_parts(self.weights.clone(), &keys, &self.codes)
    }
}
