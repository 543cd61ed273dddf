//! Numbers the states of a space in mixed radix.
//!
//! First comes a digit for each class: the rank of its set of places, among the places that the earlier classes of its
//! orbit leave free. Then comes a digit for each piece's twist, where the pieces of a class count in the order of their
//! places. If no pieces are alike, the places' digits are a Lehmer code.

use std::ops::Range;

use pdbforge_core::permutation::Spot;

use super::fans::{LANES, Spots, count_lower};
use super::space::Space;

/// A bit for each place of an orbit.
type Places = u128;

const MOST_PLACES: usize = Places::BITS as usize;

/// No numbering has more states.
const MOST_STATES: f64 = (1_u64 << 62) as f64;

/// A class is sparse if there are more than so many free places for each of its pieces.
const SPARSE: usize = 5;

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
    /// The pieces of its orbit's earlier classes.
    earlier: Range<usize>,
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
        let mut first_of_orbit = 0;
        for (number, (class, pieces)) in space.classes.iter().zip(space.pieces_of_classes()).enumerate() {
            let mut new_orbit = None;
            if number == 0 || space.classes[number - 1].orbit != class.orbit {
                free_places = space.orbits[class.orbit].len();
                first_of_orbit = pieces.start;
                new_orbit = Some(Places::MAX >> (MOST_PLACES - free_places));
            }
            let size = pieces.len();
            // This is Pascal's rule, since the table ends just below the largest orbit's count of places.
            let base = binomials[size][free_places - 1] + binomials[size - 1][free_places - 1];
            free_places -= size;
            twists.extend(vec![TwistDigit { base: class.orientations.into(), weight: 0 }; size]);
            let earlier = first_of_orbit..pieces.start;
            let shows_twists = class.orientations > 1;
            classes.push(ClassDigit { pieces, earlier, new_orbit, shows_twists, base, weight: 0 });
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
    pub fn number(&self, state: &[Spot]) -> u64 {
        let mut number = 0;
        for class in &self.classes {
            for spot in &state[class.pieces.clone()] {
                let lower = |others: &[Spot]| others.iter().filter(|other| other.place < spot.place).count();
                let order = lower(&state[class.pieces.clone()]);
                let free_below = usize::from(spot.place) - lower(&state[class.earlier.clone()]);
                number += self.binomials[order + 1][free_below] * class.weight;
                if class.shows_twists {
                    number += u64::from(spot.twist) * self.twists[class.pieces.start + order].weight;
                }
            }
        }
        number
    }

    /// The same for the children in the first so many lanes.
    #[inline(always)]
    pub fn numbers(&self, children: &[Spots], lanes: usize) -> [u64; LANES] {
        let mut numbers = [0; LANES];
        for class in self.classes.iter().filter(|class| class.base > 1 || class.shows_twists) {
            let own = &children[class.pieces.clone()];
            let twists = &self.twists[class.pieces.clone()];
            for piece in own {
                let orders = count_lower(piece, own);
                let taken_below = count_lower(piece, &children[class.earlier.clone()]);
                for lane in 0..lanes.min(LANES) {
                    let free_below = usize::from(piece.places[lane] - taken_below[lane]);
                    let order = usize::from(orders[lane]);
                    numbers[lane] += self.binomials[order + 1][free_below % MOST_PLACES] * class.weight;
                }
                for lane in 0..if class.shows_twists { lanes.min(LANES) } else { 0 } {
                    numbers[lane] += u64::from(piece.twists[lane]) * twists[usize::from(orders[lane])].weight;
                }
            }
        }
        numbers
    }

    /// Fills in the state with this number. The pieces of each class are in the order of their places.
    #[inline(always)]
    pub fn state(&self, number: u64, state: &mut [Spot]) {
        let mut orbit: Places = 0;
        let mut taken: Places = 0;
        let mut rest = number;
        for class in &self.classes {
            if let Some(places) = class.new_orbit {
                orbit = places;
                taken = 0;
            }
            let digit = rest / class.weight;
            rest %= class.weight;
            let spots = &mut state[class.pieces.clone()];
            if spots.len() == 1 || (orbit & !taken).count_ones() as usize > SPARSE * spots.len() {
                self.place_by_search(digit, taken, spots);
            } else {
                self.place_by_scan(digit, orbit & !taken, spots);
            }
            for spot in spots {
                taken |= 1 << spot.place;
            }
        }
        if self.twist_values > 1 {
            for (spot, twist) in state.iter_mut().zip(&self.twists).filter(|(_, twist)| twist.base > 1) {
                spot.twist = (rest / twist.weight) as u8;
                rest %= twist.weight;
            }
        }
    }

    /// Fills in the places that a class's digit stands for. From the last piece down, each takes the highest free place
    /// whose binomial is at most what is left of the digit. This finds that place by a binary search.
    #[inline(always)]
    fn place_by_search(&self, mut digit: u64, taken: Places, spots: &mut [Spot]) {
        for (order, spot) in spots.iter_mut().enumerate().rev() {
            let binomials = &self.binomials[order + 1];
            let free_below =
                if order == 0 { digit as usize } else { binomials.partition_point(|&value| value <= digit) - 1 };
            digit -= binomials[free_below];
            let mut place = free_below as u32;
            let mut others = taken;
            while others != 0 {
                place += u32::from(others.trailing_zeros() <= place);
                others &= others - 1;
            }
            *spot = Spot { place: place as u8, twist: 0 };
        }
    }

    /// The same, by trying each `free` place in turn.
    #[inline(always)]
    fn place_by_scan(&self, mut digit: u64, mut free: Places, spots: &mut [Spot]) {
        let mut unplaced = spots.len();
        while unplaced > 0 {
            let place = free.ilog2();
            free ^= 1 << place;
            let binomial = self.binomials[unplaced][free.count_ones() as usize % MOST_PLACES];
            let is_taken = binomial <= digit;
            // A place that is not taken is overwritten, which spares a branch that is hard to predict.
            spots[unplaced - 1] = Spot { place: place as u8, twist: 0 };
            digit -= binomial * u64::from(is_taken);
            unplaced -= usize::from(is_taken);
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
        let classes = vec![
            class(0, &[0, 1], 3),
            class(0, &[2], 1),
            class(0, &[3, 4], 1),
            class(1, &[0], 2),
            class(1, &[1, 2], 1),
        ];
        let space = Space { orbits: vec![0..5, 5..21], classes, moves: Vec::new() };
        let numbering = Numbering::new(&space);
        assert_eq!(numbering.count(), 10 * 9 * 3 * 16 * 2 * 105);
        assert_eq!(numbering.count() as f64, space.arrangements());

        let mut state = space.goal();
        for number in 0..numbering.count() {
            numbering.state(number, &mut state);
            state.swap(0, 1);
            assert_eq!(numbering.number(&state), number);
        }
    }
}
