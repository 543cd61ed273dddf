//! The states that a search is of. A state is a [`Spot`] for each piece of each class, in order.

use std::collections::HashSet;
use std::ops::Range;

use pdbforge_core::permutation::Spot;

/// Pieces in orbits, and what the moves do to them. The pieces of no class are alike, and have no twists.
#[derive(Clone, Debug)]
pub struct Space {
    /// The places of each orbit, numbered through all the orbits.
    pub orbits: Vec<Range<usize>>,
    /// In the order of their orbits.
    pub classes: Vec<Class>,
    pub moves: Vec<Move>,
}

/// Pieces that nothing tells apart.
#[derive(Clone, Debug)]
pub struct Class {
    pub orbit: usize,
    /// Their places in the goal, within the orbit and in ascending order. The goal has no twists.
    pub homes: Vec<u8>,
    /// The orientations of each, or 1 if their twists are not seen.
    pub orientations: u8,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// For each place of each orbit: where its piece goes, and the twist that the piece gains.
    pub spots: Vec<Spot>,
    /// The place that the first piece must be in, if the move is not always allowed. That piece is a board's blank.
    pub blank: Option<u8>,
}

impl Space {
    pub fn goal(&self) -> Vec<Spot> {
        let homes = self.classes.iter().flat_map(|class| &class.homes);
        homes.map(|&place| Spot { place, twist: 0 }).collect()
    }

    /// For each class, the numbers of its pieces.
    pub fn pieces_of_classes(&self) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        let mut start = 0;
        for class in &self.classes {
            ranges.push(start..start + class.homes.len());
            start += class.homes.len();
        }
        ranges
    }

    /// What undoes each move, as far as the classes can see.
    pub fn inverses(&self) -> Vec<Move> {
        let mut orientations = vec![1; self.orbits.len()];
        for class in &self.classes {
            orientations[class.orbit] = class.orientations.max(orientations[class.orbit]);
        }
        let mut inverses = self.moves.clone();
        for (step, inverse) in self.moves.iter().zip(&mut inverses) {
            for (places, &orientations) in self.orbits.iter().zip(&orientations) {
                for (source, spot) in step.spots[places.clone()].iter().enumerate() {
                    let twist = (orientations - spot.twist % orientations) % orientations;
                    inverse.spots[places.start + usize::from(spot.place)] = Spot { place: source as u8, twist };
                }
            }
            inverse.blank = step.blank.map(|place| step.spots[usize::from(place)].place);
        }
        inverses
    }

    /// Whether a move undoes each move.
    pub fn is_reversible(&self) -> bool {
        let inverses = self.inverses();
        // These are the moves themselves, less any twists that no class sees.
        let moves: HashSet<Move> = Self { moves: inverses.clone(), ..self.clone() }.inverses().into_iter().collect();
        inverses.iter().all(|inverse| moves.contains(inverse))
    }

    /// How many arrangements the pieces have, whether or not the moves reach them.
    pub fn arrangements(&self) -> f64 {
        let mut free_places: Vec<usize> = self.orbits.iter().map(Range::len).collect();
        let mut count = 1.0;
        for class in &self.classes {
            for alike in 1..=class.homes.len() {
                count = count * free_places[class.orbit] as f64 / alike as f64 * f64::from(class.orientations);
                free_places[class.orbit] -= 1;
            }
        }
        count
    }
}
