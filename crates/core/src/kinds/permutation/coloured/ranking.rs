//! Numbers every arrangement of a half's colours by a formula, in the order that a listing would sort them.
//!
//! The number has a digit for each colour, the first most significant. A colour's digit is the lexicographic rank of its
//! set of places, among the places that its orbit's earlier colours leave free. That is the combinatorial number system:
//! a set is followed by `C(a, 1) + C(b, 2) + …` others, if `a` free places lie above its highest place, `b` above the
//! next, and so on. For example, of the six pairs of 0 to 3, `{0, 3}` is followed by `C(0, 1) + C(3, 2) = 3`.

use std::ops::Range;

use super::half::Half;
use super::relabelling::Relabelling;
use crate::kinds::permutation::orbit::MAX_ORBIT_STICKERS;

/// Stands for the colour of a place that holds no kept piece. It is above every colour's number.
const NO_COLOUR: u8 = u8::MAX;

/// The numbers of fewer than 2^32 arrangements without twists.
#[derive(Debug)]
pub struct Ranking {
    orbits: Vec<RankedOrbit>,
    count: u32,
}

#[derive(Debug)]
struct RankedOrbit {
    places: usize,
    orientations: usize,
    digits: Vec<Digit>,
}

/// One colour's choice of places.
#[derive(Debug)]
struct Digit {
    slots: Range<usize>,
    /// The places that the earlier colours leave.
    free_places: usize,
    /// The count of its choices.
    base: u32,
    /// The product of the later digits' bases.
    weight: u32,
    binomials: Binomials,
}

/// Reads the places of a half's image off a list of positions. It is a [`Relabelling`] that gives places.
#[derive(Debug)]
pub struct Places(Relabelling);

impl Places {
    pub fn new(half: &Half, mut relabelling: Relabelling) -> Self {
        for slot in &half.slots {
            for position in &mut relabelling.positions[slot.positions()] {
                *position /= slot.orientations as u8;
            }
        }
        Self(relabelling)
    }

    /// The places of the pieces in some slots.
    #[inline(always)]
    fn of(&self, slots: Range<usize>, positions: &[u8]) -> impl Iterator<Item = usize> {
        self.0.terms[slots].iter().map(|term| {
            let position = positions[term.source as usize];
            usize::from(self.0.positions[term.offset as usize + usize::from(position)])
        })
    }
}

impl Ranking {
    /// That of a half, unless it shows a twist or has too many arrangements.
    pub fn new(half: &Half) -> Option<Self> {
        if half.slots.iter().any(|slot| slot.shows_twist) {
            return None;
        }
        Self::of_places(half)
    }

    /// The same, whatever twists the half shows. Its looks have none.
    pub fn of_places(half: &Half) -> Option<Self> {
        let mut orbits = Vec::new();
        let mut count = 1_u32;
        let orbit_of = |slots: &Range<usize>| half.slots[slots.start].first_sticker;
        for colours in half.classes.chunk_by(|a, b| orbit_of(a) == orbit_of(b)) {
            let slot = half.slots[colours[0].start];
            let places = slot.stickers / slot.orientations;
            let mut digits = Vec::new();
            let mut free_places = places;
            for slots in colours {
                let binomials = Binomials::new(places, slots.len());
                let base = binomials.get(free_places, slots.len());
                count = count.checked_mul(base).filter(|&count| count < u32::MAX)?;
                digits.push(Digit { slots: slots.clone(), free_places, base, weight: 0, binomials });
                free_places -= slots.len();
            }
            orbits.push(RankedOrbit { places, orientations: slot.orientations, digits });
        }
        let mut weight = count;
        for digit in orbits.iter_mut().flat_map(|orbit| &mut orbit.digits) {
            weight /= digit.base;
            digit.weight = weight;
        }
        Some(Self { orbits, count })
    }

    /// The count of arrangements.
    pub fn count(&self) -> usize {
        self.count as usize
    }

    /// The number of the look that `places` reads off some positions.
    pub fn rank(&self, places: &Places, positions: &[u8]) -> usize {
        let mut number = 0;
        for orbit in &self.orbits {
            let mut colours = [NO_COLOUR; MAX_ORBIT_STICKERS];
            // A colour that has no choice is its orbit's last.
            for (colour, digit) in (0..).zip(&orbit.digits).filter(|(_, digit)| digit.base > 1) {
                for place in places.of(digit.slots.clone(), positions) {
                    colours[place] = colour;
                }
                number += digit.rank(colour, &colours[..orbit.places]) * digit.weight;
            }
        }
        number as usize
    }

    /// Fills in the look that has a number.
    pub fn unrank(&self, number: usize, look: &mut [u8]) {
        let mut rest = number as u32;
        for orbit in &self.orbits {
            let mut free = [0; MAX_ORBIT_STICKERS];
            for (place, position) in free[..orbit.places].iter_mut().enumerate() {
                *position = (place * orbit.orientations) as u8;
            }
            for digit in &orbit.digits {
                digit.unrank(rest / digit.weight, &mut free[..digit.free_places], &mut look[digit.slots.clone()]);
                rest %= digit.weight;
            }
        }
    }
}

impl Digit {
    /// The rank of the places that have this `colour`. The places of lower colours are not free.
    #[inline(always)]
    fn rank(&self, colour: u8, colours: &[u8]) -> u32 {
        let mut later_sets = 0_u32;
        let mut free_above = 0;
        let mut chosen = 0;
        for &own in colours.iter().rev() {
            let is_chosen = own == colour;
            chosen += usize::from(is_chosen);
            let sets = self.binomials.get(free_above, chosen);
            later_sets = later_sets.wrapping_add(std::hint::select_unpredictable(is_chosen, sets, 0));
            free_above += usize::from(own >= colour);
        }
        // Even positions that are no state must give a digit that is in range.
        (self.base - 1).saturating_sub(later_sets)
    }

    /// Puts the positions that have this `rank` in `chosen`, and moves the other `free` ones to the front of theirs.
    #[inline(always)]
    fn unrank(&self, mut rank: u32, free: &mut [u8], chosen: &mut [u8]) {
        if self.base == 1 {
            chosen.copy_from_slice(free);
            return;
        }
        let mut taken = 0;
        for at in 0..free.len() {
            let wanted = chosen.len() - taken;
            // The sets that have this place come before those that have not.
            let sets_with_it = if wanted == 0 { 0 } else { self.binomials.get(free.len() - at - 1, wanted - 1) };
            if rank < sets_with_it {
                chosen[taken] = free[at];
                taken += 1;
            } else {
                rank -= sets_with_it;
                free[at - taken] = free[at];
            }
        }
    }
}

/// Pascal's triangle. A coefficient that 32 bits cannot hold is `u32::MAX`.
#[derive(Debug)]
struct Binomials {
    width: usize,
    values: Vec<u32>,
}

impl Binomials {
    fn new(most_places: usize, most_chosen: usize) -> Self {
        let width = most_chosen + 1;
        let mut values = vec![0_u32; (most_places + 1) * width];
        values[0] = 1;
        for at in width..values.len() {
            let with_last_place = if at % width == 0 { 0 } else { values[at - width - 1] };
            values[at] = values[at - width].saturating_add(with_last_place);
        }
        Self { width, values }
    }

    /// The ways to choose so many of some places.
    #[inline(always)]
    fn get(&self, places: usize, chosen: usize) -> u32 {
        self.values[places * self.width + chosen]
    }
}
