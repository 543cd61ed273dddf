//! Numbers the states of a space in mixed radix.
//!
//! First comes a digit for each class: the rank of its set of places, among the places that the earlier classes of its
//! orbit leave free. Then comes a digit for each piece's twist, where the pieces of a class count in the order of their
//! places. If no pieces are alike, the places' digits are a Lehmer code.

use std::ops::Range;

use pdbforge_core::permutation::Spot;

use super::space::Space;

/// A bit for each place of an orbit.
type Places = u128;

const MOST_PLACES: usize = Places::BITS as usize;

/// No numbering has more states.
const MOST_STATES: f64 = (1_u64 << 62) as f64;

pub struct Numbering {
    classes: Vec<ClassDigit>,
    /// One for each piece.
    twists: Vec<TwistDigit>,
    /// `binomials[k][n]` is the count of ways to choose `k` of `n`.
    binomials: Vec<[u64; MOST_PLACES]>,
    /// How many values the twists' digits have together.
    twist_values: u64,
    count: u64,
}

struct ClassDigit {
    pieces: Range<usize>,
    /// The places of its orbit, if it is that orbit's first class.
    new_orbit: Option<Places>,
    shows_twists: bool,
    base: u64,
    weight: u64,
}

#[derive(Clone, Copy)]
struct TwistDigit {
    base: u64,
    weight: u64,
}

impl Numbering {
    /// Whether a space is small enough to be numbered.
    pub fn can_number(space: &Space) -> bool {
        let has_small_orbits = space.classes.iter().all(|class| space.orbits[class.orbit].len() <= MOST_PLACES);
        has_small_orbits && space.arrangements() <= MOST_STATES
    }

    pub fn new(space: &Space) -> Self {
        assert!(Self::can_number(space));
        let largest_class = space.classes.iter().map(|class| class.homes.len()).max().unwrap_or(0);
        let binomials = binomials(largest_class);

        let mut classes = Vec::new();
        let mut twists = Vec::new();
        let mut free_places = 0;
        for (number, (class, pieces)) in space.classes.iter().zip(space.pieces_of_classes()).enumerate() {
            let mut new_orbit = None;
            if number == 0 || space.classes[number - 1].orbit != class.orbit {
                free_places = space.orbits[class.orbit].len();
                new_orbit = Some(Places::MAX >> (MOST_PLACES - free_places));
            }
            let size = pieces.len();
            // This is Pascal's rule, since the table ends just below the largest orbit's count of places.
            let base = binomials[size][free_places - 1] + binomials[size - 1][free_places - 1];
            free_places -= size;
            twists.extend(vec![TwistDigit { base: class.orientations.into(), weight: 0 }; size]);
            classes.push(ClassDigit { pieces, new_orbit, shows_twists: class.orientations > 1, base, weight: 0 });
        }

        let mut count = 1;
        for twist in twists.iter_mut().rev() {
            twist.weight = count;
            count *= twist.base;
        }
        let twist_values = count;
        for class in classes.iter_mut().rev() {
            class.weight = count;
            count *= class.base;
        }
        Self { classes, twists, binomials, twist_values, count }
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    /// The base and the weight of the digit of a class's places.
    pub fn place_digit(&self, class: usize) -> (u64, u64) {
        (self.classes[class].base, self.classes[class].weight)
    }

    /// The base and the weight of the digit of a piece's twist.
    pub fn twist_digit(&self, piece: usize) -> (u64, u64) {
        (self.twists[piece].base, self.twists[piece].weight)
    }

    /// A state's number. The pieces of a class may come in any order.
    #[inline(always)]
    pub fn number(&self, state: &[Spot]) -> u64 {
        let mut number = 0;
        let mut free: Places = 0;
        for class in &self.classes {
            free = class.new_orbit.unwrap_or(free);
            let spots = &state[class.pieces.clone()];
            let mut places: Places = 0;
            for spot in spots {
                places |= 1 << spot.place;
            }
            let mut digit = 0;
            for spot in spots {
                let lower: Places = (1 << spot.place) - 1;
                let order = (places & lower).count_ones() as usize;
                let free_below = (free & lower).count_ones() as usize;
                digit += self.binomials[order + 1][free_below % MOST_PLACES];
                if class.shows_twists {
                    number += u64::from(spot.twist) * self.twists[class.pieces.start + order].weight;
                }
            }
            number += digit * class.weight;
            free &= !places;
        }
        number
    }

    /// Fills in the state with this number. The pieces of each class are in the order of their places.
    #[inline(always)]
    pub fn state(&self, number: u64, state: &mut [Spot]) {
        let mut free: Places = 0;
        let mut rest = number;
        for class in &self.classes {
            free = class.new_orbit.unwrap_or(free);
            let mut digit = rest / class.weight;
            rest %= class.weight;

            // From the highest free place down, a piece takes the first place whose binomial is at most the digit.
            let spots = &mut state[class.pieces.clone()];
            let mut unplaced = spots.len();
            let mut candidates = free;
            while unplaced > 0 {
                let place = candidates.ilog2();
                candidates ^= 1 << place;
                let binomial = self.binomials[unplaced][candidates.count_ones() as usize % MOST_PLACES];
                let is_taken = binomial <= digit;
                // A place that is not taken is overwritten, which spares a branch that is hard to predict.
                spots[unplaced - 1] = Spot { place: place as u8, twist: 0 };
                digit -= binomial * u64::from(is_taken);
                unplaced -= usize::from(is_taken);
                free ^= Places::from(is_taken) << place;
            }
        }
        if self.twist_values > 1 {
            for (spot, twist) in state.iter_mut().zip(&self.twists).filter(|(_, twist)| twist.base > 1) {
                spot.twist = (rest / twist.weight) as u8;
                rest %= twist.weight;
            }
        }
    }
}

/// Pascal's triangle, for choosing up to `most`. A value that overflows is larger than any digit.
fn binomials(most: usize) -> Vec<[u64; MOST_PLACES]> {
    let mut rows = vec![[1_u64; MOST_PLACES]];
    for chosen in 1..=most {
        let mut row = [0_u64; MOST_PLACES];
        for all in 1..MOST_PLACES {
            row[all] = row[all - 1].saturating_add(rows[chosen - 1][all - 1]);
        }
        rows.push(row);
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blocks::space::Class;

    #[test]
    fn each_number_has_one_state_whatever_the_order_of_alike_pieces() {
        let class = |orbit, homes: &[u8], orientations| Class { orbit, homes: homes.to_vec(), orientations };
        let classes = vec![class(0, &[0, 1], 3), class(0, &[2], 1), class(0, &[3, 4], 1), class(1, &[0], 2)];
        let space = Space { orbits: vec![0..5, 5..133], classes, moves: Vec::new() };
        let numbering = Numbering::new(&space);
        assert_eq!(numbering.count(), 10 * 9 * 3 * 128 * 2);
        assert_eq!(numbering.count() as f64, space.arrangements());

        let mut state = space.goal();
        for number in 0..numbering.count() {
            numbering.state(number, &mut state);
            state.swap(0, 1);
            assert_eq!(numbering.number(&state), number);
        }
    }
}
