//! Chooses the inner pieces, and so where each state's bit is.
//!
//! A block is the product of two groups, its *low* and its *high* factor. It has a strip of 128 bits for each pair of their
//! cosets. Within a strip, the high factor's member chooses the byte, and the low one's the bit of that byte. Where there
//! is no low factor, the high one's member chooses among all 128 bits, which takes more instructions to permute.

use std::ops::Range;

use pdbforge_core::permutation::Spot;

use super::factor::Factor;
use super::fans::Fans;
use super::group::{Clique, Group};
use super::numbering::Numbering;
use super::space::{Class, Space};
use crate::jobs::kernel::{BitShuffle, STRIP_BITS, Shuffle, Strip};

/// No factor has more elements, so that its tables are quick to make and stay in the cache.
const MOST_ELEMENTS: u64 = 5040;
/// No block has more strips, so that a block and a few of its neighbours stay in the first-level cache.
const MOST_STRIPS: u64 = 192;

/// Rough costs in cycles, by which designs are compared. A strip is pulled by bytes or by bits.
const COST_OF_STRIP_BY_BYTES: f64 = 5.0;
const COST_OF_STRIP_BY_BITS: f64 = 9.0;
/// Finding the block that a move leads to.
const COST_OF_NEIGHBOUR: f64 = 100.0;
/// An entry of a factor's tables.
const COST_OF_PRODUCT: f64 = 100.0;
/// About how many levels a block takes part in.
const LEVELS: f64 = 8.0;

/// A choice of inner pieces. It gives a search's sizes without making any table.
#[derive(Clone, Debug)]
pub struct Design {
    low: Group,
    high: Group,
    /// The count of the space's classes that come before the inner pieces.
    pub outer_classes: usize,
    pub blocks: u64,
    /// In each block.
    pub strips: usize,
    pub states_per_block: usize,
}

impl Design {
    /// The design whose search should be quickest. The inner pieces are the last few, and must be distinct.
    ///
    /// `further_cost` gets a count of outer classes, and gives the cycles that the caller's own work then takes.
    pub fn choose(space: &Space, further_cost: impl Fn(usize) -> f64) -> Self {
        let count = space.classes.len();
        let has_blank = space.moves.iter().any(|step| step.blank.is_some());
        let distinct = space.classes.iter().rev().take_while(|class| class.homes.len() == 1).count();
        let fewest_outer = (count - distinct).max(has_blank.into());

        let mut best = Self::new(space, count, count);
        let mut least_cost = best.cost(space) + further_cost(count);
        for first_high in (fewest_outer..count).rev() {
            for first_low in (fewest_outer..=first_high).rev() {
                let design = Self::new(space, first_low, first_high);
                if design.low.order().max(design.high.order()) > MOST_ELEMENTS {
                    break;
                }
                let cost = design.cost(space) + further_cost(first_low);
                if design.strips as u64 <= MOST_STRIPS && cost < least_cost {
                    least_cost = cost;
                    best = design;
                }
            }
        }
        best
    }

    /// The low factor has the classes from `first_low` to before `first_high`, and the high one has the rest.
    fn new(space: &Space, first_low: usize, first_high: usize) -> Self {
        let low = group_of(space, first_low..first_high);
        let high = group_of(space, first_high..space.classes.len());
        let states_per_block = low.order().saturating_mul(high.order());
        let mut design = Self { low, high, outer_classes: first_low, blocks: 0, strips: 0, states_per_block: 0 };
        let [low_room, high_room] = design.rooms();
        let per_strip = design.low.subgroup(low_room).order * design.high.subgroup(high_room).order;
        design.blocks = (space.arrangements() / states_per_block as f64).round() as u64;
        design.states_per_block = states_per_block as usize;
        design.strips = design.states_per_block / per_strip;
        design
    }

    fn is_by_bytes(&self) -> bool {
        !self.low.pieces.is_empty()
    }

    /// The most members of the low factor and of the high one.
    fn rooms(&self) -> [usize; 2] {
        if self.is_by_bytes() { [8, STRIP_BITS / 8] } else { [1, STRIP_BITS] }
    }

    fn cost(&self, space: &Space) -> f64 {
        let of_strip = if self.is_by_bytes() { COST_OF_STRIP_BY_BYTES } else { COST_OF_STRIP_BY_BITS };
        let pulls = LEVELS * self.blocks as f64 * space.moves.len().max(1) as f64;
        let mut products = 0.0;
        for (group, room) in [&self.low, &self.high].into_iter().zip(self.rooms()) {
            let order = group.order() as f64;
            let members = group.subgroup(room).order as f64;
            products += order * order / members + members * members;
        }
        pulls * (COST_OF_NEIGHBOUR + of_strip * self.strips as f64) + COST_OF_PRODUCT * products
    }

    /// What a bit for each state takes.
    pub fn bytes(&self) -> u64 {
        self.blocks.saturating_mul((self.strips * size_of::<Strip>()) as u64)
    }
}

/// The group of some classes, each of which is one piece.
fn group_of(space: &Space, classes: Range<usize>) -> Group {
    let first_piece: usize = space.classes[..classes.start].iter().map(|class| class.homes.len()).sum();
    let mut cliques = Vec::new();
    let mut start = first_piece;
    let is_same = |one: &Class, other: &Class| one.orbit == other.orbit && one.orientations == other.orientations;
    for run in space.classes[classes].chunk_by(is_same) {
        cliques.push(Clique { pieces: start..start + run.len(), orientations: run[0].orientations });
        start += run.len();
    }
    Group { cliques, pieces: first_piece..start }
}

/// How each member of a factor permutes a strip.
pub(super) enum Shuffles {
    ByBytes { low: Vec<BitShuffle>, high: Box<[[u8; 16]; 16]> },
    ByBits(Vec<Shuffle>),
}

/// A design with its tables.
pub struct Layout<'a> {
    pub space: &'a Space,
    pub design: &'a Design,
    pub low: Factor,
    pub high: Factor,
    /// Numbers the blocks. To it, the pieces of a clique are alike and have no twists.
    pub blocks: Numbering,
    pub(super) fans: Fans,
    pub(super) inverse_fans: Fans,
    pub(super) shuffles: Shuffles,
}

impl<'a> Layout<'a> {
    pub fn new(space: &'a Space, design: &'a Design) -> Self {
        let [low_room, high_room] = design.rooms();
        let low = Factor::new(design.low.clone(), low_room);
        let high = Factor::new(design.high.clone(), high_room);
        let high_images = high.multiplication_of_members();
        let shuffles = if design.is_by_bytes() {
            // The bytes past the last member are zeros, and so is the last byte if there are any such.
            let mut bytes = Box::new([[15; 16]; 16]);
            for (bytes, images) in bytes.iter_mut().zip(&high_images) {
                bytes[..images.len()].copy_from_slice(images);
            }
            let bits = low.multiplication_of_members().iter().map(|images| BitShuffle::new(images)).collect();
            Shuffles::ByBytes { low: bits, high: bytes }
        } else {
            Shuffles::ByBits(high_images.iter().map(|images| Shuffle::new(images)).collect())
        };
        let blocks = Numbering::new(&with_alike_cliques(space, design));
        let fans = Fans::new(space, &space.moves);
        let inverse_fans = Fans::new(space, &space.inverses());
        Self { space, design, low, high, blocks, fans, inverse_fans, shuffles }
    }

    /// The bits of a strip from one member of the high factor to the next.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        if self.design.is_by_bytes() { 8 } else { 1 }
    }

    /// The number of a state's bit, counted through all the blocks.
    pub fn bit_of(&self, state: &[Spot]) -> u64 {
        let low = self.low.position_in(state);
        let high = self.high.position_in(state);
        let strip = usize::from(low.coset) * self.high.cosets + usize::from(high.coset);
        let bit = strip * STRIP_BITS + usize::from(high.member) * self.stride() + usize::from(low.member);
        self.blocks.number(state) * (self.design.strips * STRIP_BITS) as u64 + bit as u64
    }

    /// The inverse of [`bit_of`](Self::bit_of).
    pub fn state_of(&self, bit: u64) -> Vec<Spot> {
        let block_bits = (self.design.strips * STRIP_BITS) as u64;
        let strip = (bit % block_bits) as usize / STRIP_BITS;
        let in_strip = bit as usize % STRIP_BITS;
        let mut state = self.space.goal();
        self.blocks.state(bit / block_bits, &mut state);
        self.low.rearrange(strip / self.high.cosets, in_strip % self.stride(), &mut state);
        self.high.rearrange(strip % self.high.cosets, in_strip / self.stride(), &mut state);
        state
    }
}

/// The space whose states are the blocks.
fn with_alike_cliques(space: &Space, design: &Design) -> Space {
    let mut classes = space.classes[..design.outer_classes].to_vec();
    let mut inner = &space.classes[design.outer_classes..];
    for clique in design.low.cliques.iter().chain(&design.high.cliques) {
        let own;
        (own, inner) = inner.split_at(clique.pieces.len());
        let mut homes: Vec<u8> = own.iter().map(|class| class.homes[0]).collect();
        homes.sort_unstable();
        classes.push(Class { orbit: own[0].orbit, homes, orientations: 1 });
    }
    Space { orbits: space.orbits.clone(), classes, moves: Vec::new() }
}
