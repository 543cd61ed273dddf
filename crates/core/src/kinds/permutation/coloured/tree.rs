//! The moves that lead to each outer look, and those that leave the outer goal as it is.

use super::half::Half;
use super::listing::Listing;
use super::perfect_hash::PerfectHash;
use crate::kinds::permutation::chain::Chain;
use crate::kinds::permutation::pieces::Pieces;
use crate::kinds::permutation::state::State;
use crate::{Error, Result};

/// A prime above any count of looks, whose multiples go through them all in a scattered order.
const SCATTER: u64 = 2_654_435_761;

/// The outer looks, with the moves by which they were found.
pub struct Tree<'a> {
    pub pieces: &'a Pieces,
    pub half: &'a Half,
    pub generators: &'a [State],
    pub listing: &'a Listing<'a>,
    /// Gives each look's key its sorted number.
    pub numbers: &'a PerfectHash,
    /// For each sorted look, its number in the listing.
    pub listed_as: Vec<u32>,
}

impl Tree<'_> {
    /// The moves that lead from the goal to a sorted look, as one.
    pub fn way_to(&self, look: usize) -> State {
        let mut way = self.pieces.goal();
        for step in self.listing.path_back(self.listed_as[look] as usize) {
            way = self.pieces.then(&self.generators[step], &way);
        }
        way
    }

    /// Generators of the states that look solved in the outer colouring. By Schreier's lemma, it is enough to try
    /// each way to a look, then each move, and then the way back. By the orbit-stabiliser theorem, the generators are
    /// complete once the order of the whole group, `all`, divided by the order of their group, is the count of looks.
    pub fn keepers_of_goal(&self, all: &Chain) -> Result<Vec<State>> {
        let Self { pieces, half, numbers, .. } = *self;
        let looks = self.listed_as.len() as u64;
        let mut chain = Chain::empty(pieces, 0..pieces.count());
        let mut keepers = Vec::new();
        for number in 1..=looks {
            let way = self.way_to((number * SCATTER % looks) as usize);
            for step in self.generators {
                // An incomplete subgroup has at most half the full order, so this margin absorbs rounding.
                if all.ratio_to(&chain) < 1.5 * looks as f64 {
                    return Ok(keepers);
                }
                let further = pieces.then(&way, step);
                let positions = pieces.positions(&further);
                let look: Vec<u8> = half.slots.iter().map(|slot| positions[slot.piece]).collect();
                let way_back = pieces.inverse(&self.way_to(numbers.get(half.key(&look) as u64) as usize));
                let keeper = pieces.then(&further, &way_back);
                if chain.extend(pieces, &keeper).ok_or_else(too_slow)? {
                    keepers.push(keeper);
                }
            }
        }
        Ok(keepers)
    }
}

/// Each move that the earlier moves do not generate, and the stabiliser chain of the group of all the moves.
pub fn generators(pieces: &Pieces, moves: &[State]) -> Result<(Vec<State>, Chain)> {
    let mut chain = Chain::empty(pieces, 0..pieces.count());
    let mut generators = Vec::new();
    for step in moves {
        if chain.extend(pieces, step).ok_or_else(too_slow)? {
            generators.push(step.clone());
        }
    }
    Ok((generators, chain))
}

fn too_slow() -> Error {
    Error::damaged("its pattern is too large to index: its orbits have too many pieces")
}
