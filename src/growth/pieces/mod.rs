//! The census of a space of pieces: a permutation puzzle, or a board, whose blank is a piece.

mod by_blocks;
mod by_states;
mod packing;

use pdbforge_core::permutation::Spot;

use super::space::{Index, Space};
use crate::blocks::{self, Design, Fans, Numbering};
use by_blocks::ByBlocks;
use by_states::ByStates;
use packing::Packing;

/// Blocks are used if so many of a strip's 128 bits are states.
const FEWEST_STATES_PER_STRIP: usize = 60;

/// Writes a state, given the spot of the piece whose home is each place of each orbit.
pub type Write = Box<dyn Fn(&[Spot]) -> String + Send + Sync>;

pub struct Pieces {
    space: blocks::Space,
    /// What undoes each move.
    inverses: Fans,
    most_states: f64,
    write: Write,
    packing: Packing,
}

impl Pieces {
    /// The moves reach at most `most_states` of the space's arrangements.
    pub fn new(space: blocks::Space, most_states: f64, write: Write) -> Self {
        let most_states = most_states.min(space.arrangements());
        let inverses = Fans::new(&space, &space.inverses());
        Self { packing: Packing::new(&space), space, inverses, most_states, write }
    }

    /// The spot of every piece, by its home. The pieces of no class take the places that are left, in order.
    fn all_spots(&self, state: &[Spot]) -> Vec<Spot> {
        let places = self.space.orbits.last().map_or(0, |orbit| orbit.end);
        let mut spots = vec![None; places];
        let mut is_taken = vec![false; places];
        for (class, pieces) in self.space.classes.iter().zip(self.space.pieces_of_classes()) {
            let first = self.space.orbits[class.orbit].start;
            for (&home, &spot) in class.homes.iter().zip(&state[pieces]) {
                spots[first + usize::from(home)] = Some(spot);
                is_taken[first + usize::from(spot.place)] = true;
            }
        }
        for orbit in &self.space.orbits {
            let free = orbit.clone().filter(|&place| !is_taken[place]);
            for (spot, place) in spots[orbit.clone()].iter_mut().filter(|spot| spot.is_none()).zip(free) {
                *spot = Some(Spot { place: (place - orbit.start) as u8, twist: 0 });
            }
        }
        spots.into_iter().flatten().collect()
    }
}

impl Space for Pieces {
    fn key(&self) -> Vec<u8> {
        format!("{:?}", self.space).into_bytes()
    }

    fn goal(&self) -> Vec<u8> {
        self.packing.packed(self.space.goal())
    }

    fn add_parents(&self, states: &[u8], parents: &mut Vec<u8>) {
        let mut state = self.space.goal();
        let mut parent = state.clone();
        let mut lanes = self.inverses.children();
        for packed in states.chunks_exact(self.packing.bytes) {
            self.packing.unpack(packed, &mut state);
            for fan in self.inverses.of(&state) {
                self.inverses.apply(fan, &state, &mut lanes);
                for lane in 0..fan.moves {
                    for (spot, spots) in parent.iter_mut().zip(&lanes) {
                        *spot = Spot { place: spots.places[lane], twist: spots.twists[lane] };
                    }
                    self.packing.append(&mut parent, parents);
                }
            }
        }
    }

    fn most_parents(&self) -> usize {
        self.inverses.most_moves()
    }

    fn is_reversible(&self) -> bool {
        self.space.is_reversible()
    }

    fn most_states(&self) -> f64 {
        self.most_states
    }

    fn write(&self, packed: &[u8]) -> String {
        let mut state = self.space.goal();
        self.packing.unpack(packed, &mut state);
        (self.write)(&self.all_spots(&state))
    }

    fn indexes(&self) -> Vec<Box<dyn Index + '_>> {
        let mut indexes: Vec<Box<dyn Index>> = Vec::new();
        if !Numbering::can_number(&self.space) {
            return indexes;
        }
        let Self { space, inverses, packing, .. } = self;
        let design = Design::choose(space, |_| 0.0);
        if design.states_per_block >= FEWEST_STATES_PER_STRIP * design.strips {
            for spills in [false, true] {
                indexes.push(Box::new(ByBlocks { space, packing, design: design.clone(), spills }));
            }
        }
        indexes.push(Box::new(ByStates { space, inverses, packing }));
        indexes
    }
}
