//! The group of the ways to reorder and twist some inner pieces, and a subgroup of it that fits in a vector.

use std::ops::Range;

use pdbforge_core::permutation::Spot;

use super::fans::{LANES, Spots, count_lower};

/// Consecutive distinct pieces of one orbit, with one count of orientations. A block fixes the set of their places.
#[derive(Clone, Debug)]
pub struct Clique {
    pub pieces: Range<usize>,
    pub orientations: u8,
}

/// A subgroup of the orders of a clique's first few pieces.
struct Orders {
    pieces: usize,
    count: usize,
    generators: &'static [&'static [u8]],
}

/// The largest first. Those that are no full symmetric group have a power of two as their count.
const ORDERS: [Orders; 8] = [
    Orders { pieces: 5, count: 120, generators: &[&[1, 0], &[1, 2, 3, 4, 0]] },
    Orders { pieces: 4, count: 24, generators: &[&[1, 0], &[1, 2, 3, 0]] },
    Orders { pieces: 6, count: 16, generators: &[&[1, 0], &[2, 3, 0, 1], &[0, 1, 2, 3, 5, 4]] },
    Orders { pieces: 4, count: 8, generators: &[&[1, 0], &[2, 3, 0, 1]] },
    Orders { pieces: 3, count: 6, generators: &[&[1, 0], &[1, 2, 0]] },
    Orders { pieces: 4, count: 4, generators: &[&[1, 0], &[0, 1, 3, 2]] },
    Orders { pieces: 2, count: 2, generators: &[&[1, 0]] },
    Orders { pieces: 0, count: 1, generators: &[] },
];

/// Every order and twist of each of some consecutive cliques.
///
/// An *element* has a spot for each of their pieces, the first at index 0. There a place is a *slot*: the index of the
/// piece that is in that place when each clique's pieces are in the order of their places.
#[derive(Clone, Debug)]
pub struct Group {
    pub cliques: Vec<Clique>,
    /// Those of all the cliques.
    pub pieces: Range<usize>,
}

/// A subgroup, as its order and its generators.
pub struct Subgroup {
    pub order: usize,
    pub generators: Vec<Vec<Spot>>,
}

impl Group {
    /// The count of its elements.
    pub fn order(&self) -> u64 {
        let mut order = 1_u64;
        for clique in &self.cliques {
            for count in 1..=clique.pieces.len() as u64 {
                order = order.saturating_mul(count * u64::from(clique.orientations));
            }
        }
        order
    }

    /// The indexes of a clique's pieces in an element.
    fn slots(&self, clique: &Clique) -> Range<usize> {
        clique.pieces.start - self.pieces.start..clique.pieces.end - self.pieces.start
    }

    pub fn identity(&self) -> Vec<Spot> {
        (0..self.pieces.len()).map(|slot| Spot { place: slot as u8, twist: 0 }).collect()
    }

    /// An element's number. Only the order of each clique's places counts, so `spots` may also be part of a state.
    pub fn number(&self, spots: &[Spot]) -> usize {
        let mut number = 0;
        for clique in &self.cliques {
            let spots = &spots[self.slots(clique)];
            for (index, spot) in spots.iter().enumerate() {
                let mut lower_later = 0;
                for later in &spots[index + 1..] {
                    lower_later += usize::from(later.place < spot.place);
                }
                number = number * (spots.len() - index) + lower_later;
                number = number * usize::from(clique.orientations) + usize::from(spot.twist);
            }
        }
        number
    }

    /// The same for each lane's child, of which it reads the group's pieces.
    #[inline(always)]
    pub fn numbers(&self, children: &[Spots]) -> [u16; LANES] {
        let mut numbers = [0_u16; LANES];
        for clique in &self.cliques {
            let own = &children[clique.pieces.clone()];
            let orientations = u16::from(clique.orientations);
            for (index, piece) in own.iter().enumerate() {
                let lower_later = count_lower(piece, &own[index + 1..]);
                let base = (own.len() - index) as u16;
                for lane in 0..LANES {
                    let of_places = numbers[lane].wrapping_mul(base).wrapping_add(lower_later[lane].into());
                    numbers[lane] = of_places.wrapping_mul(orientations).wrapping_add(piece.twists[lane].into());
                }
            }
        }
        numbers
    }

    /// The element with this number.
    pub fn element(&self, mut number: usize) -> Vec<Spot> {
        let mut element = self.identity();
        for clique in self.cliques.iter().rev() {
            let slots = self.slots(clique);
            for index in slots.clone().rev() {
                let twist = (number % usize::from(clique.orientations)) as u8;
                number /= usize::from(clique.orientations);
                let place = (slots.start + number % (slots.end - index)) as u8;
                number /= slots.end - index;
                element[index] = Spot { place, twist };
                for later in &mut element[index + 1..slots.end] {
                    later.place += u8::from(later.place >= place);
                }
            }
        }
        element
    }

    /// Fills in the `product` of two elements: `first`, and then `second`.
    pub fn multiply(&self, first: &[Spot], second: &[Spot], product: &mut [Spot]) {
        for clique in &self.cliques {
            for index in self.slots(clique) {
                let Spot { place, twist } = second[usize::from(first[index].place)];
                product[index] = Spot { place, twist: (first[index].twist + twist) % clique.orientations };
            }
        }
    }

    /// A large subgroup of at most `room` elements. Clique by clique, it takes the twists of as many pieces as fit. If
    /// that is all of a clique's pieces, it takes some of their orders too.
    pub fn subgroup(&self, room: usize) -> Subgroup {
        let mut subgroup = Subgroup { order: 1, generators: Vec::new() };
        for clique in &self.cliques {
            let slots = self.slots(clique);
            let mut has_all_twists = true;
            for slot in slots.clone().filter(|_| clique.orientations > 1) {
                if subgroup.order * usize::from(clique.orientations) > room {
                    has_all_twists = false;
                    break;
                }
                let mut generator = self.identity();
                generator[slot].twist = 1;
                subgroup.generators.push(generator);
                subgroup.order *= usize::from(clique.orientations);
            }

            let fits = |orders: &&Orders| orders.pieces <= slots.len() && subgroup.order * orders.count <= room;
            let Some(orders) = ORDERS.iter().find(fits).filter(|_| has_all_twists) else { continue };
            for images in orders.generators {
                let mut generator = self.identity();
                for (spot, image) in generator[slots.clone()].iter_mut().zip(*images) {
                    spot.place = slots.start as u8 + image;
                }
                subgroup.generators.push(generator);
            }
            subgroup.order *= orders.count;
        }
        subgroup
    }
}
