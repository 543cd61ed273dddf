//! The orders of a pattern's tiles over a set of cells, and what a move does to them.
//!
//! A set's cells, read row by row, are its *slots*. An order gives each tile a slot, and orders are
//! numbered lexicographically, the first tile's slot most significant. So the 120 orders that
//! differ only in the last five tiles are neighbours, and share a [`Lane`]. A move takes one slot
//! past some others. That sends each lane whole to another lane, and either leaves its bits alone
//! or, if one of the last five tiles passes another, rearranges them in one of 16 ways.

use pdbforge_core::tiles::{MAX_TILES, arrangements};
use rayon::prelude::*;

use crate::jobs::kernel::{Lane, Shuffle, Vectors};

const LANE_TILES: usize = 5;

/// The slot of each tile.
pub type Order = [u8; MAX_TILES];

pub fn factorial(n: usize) -> usize {
    arrangements(n, n) as usize
}

/// The order of `tiles` tiles that has this number.
pub fn unrank(tiles: usize, mut number: usize) -> Order {
    let mut order = [0; MAX_TILES];
    for tile in (0..tiles).rev() {
        order[tile] = (number % (tiles - tile)) as u8;
        number /= tiles - tile;
        for later in tile + 1..tiles {
            order[later] += u8::from(order[later] >= order[tile]);
        }
    }
    order
}

/// The number of the order that these distinct slots or cells are in.
pub fn rank(order: &[u8]) -> usize {
    let later_below = |tile: usize| order[tile + 1..].iter().filter(|&&slot| slot < order[tile]).count();
    (0..order.len()).fold(0, |number, tile| number * (order.len() - tile) + later_below(tile))
}

/// A move of the tile in one slot to another slot. The slots between close up behind it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shift(u8);

impl Shift {
    pub fn new(from: usize, to: usize) -> Self {
        Self(if from == to { 0 } else { (from * 16 + to) as u8 })
    }

    fn slots(self) -> (u8, u8) {
        (self.0 / 16, self.0 % 16)
    }

    fn apply(self, order: Order) -> Order {
        let (from, to) = self.slots();
        order.map(|slot| {
            if slot == from { to } else { slot - u8::from(slot > from) + u8::from(slot - u8::from(slot > from) >= to) }
        })
    }
}

/// How a block of one bit for each order is laid out.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub tiles: usize,
    pub lanes: usize,
    /// The orders in each lane, from its lowest bit up. Its other bits stay zero.
    pub per_lane: usize,
}

impl Shape {
    pub fn new(tiles: usize) -> Self {
        let per_lane = factorial(tiles.min(LANE_TILES));
        Self { tiles, lanes: factorial(tiles) / per_lane, per_lane }
    }

    pub fn orders(self) -> usize {
        self.lanes * self.per_lane
    }

    pub fn bytes(self) -> usize {
        self.lanes * size_of::<Lane>()
    }

    /// The bit of a block that stands for the order with this number.
    #[inline(always)]
    pub fn bit(self, order: usize) -> usize {
        // A pattern of fewer than five tiles has one lane, and dividing by a constant is quick.
        order / 120 * 128 + order % 120
    }
}

/// Where a lane's bits are after a move.
#[derive(Clone, Copy)]
struct Origin {
    lane: u32,
    shuffle: u32,
}

/// What each shift that a board allows does to a block.
pub struct Shifts {
    origins: Vec<Vec<Origin>>,
    shuffles: Vec<Shuffle>,
}

impl Shifts {
    /// A tile passes fewer than `width` others.
    fn possible(tiles: usize, width: usize) -> impl Fn(&Shift) -> bool {
        move |shift| {
            let (from, to) = shift.slots();
            usize::from(from.max(to)) < tiles && (1..width).contains(&from.abs_diff(to).into())
        }
    }

    pub fn memory(shape: Shape, width: usize) -> u64 {
        let shifts = (0..=u8::MAX).map(Shift).filter(Self::possible(shape.tiles, width)).count();
        (shifts * shape.lanes * size_of::<Origin>()) as u64
    }

    pub fn new(shape: Shape, width: usize) -> Self {
        let (tiles, last) = (shape.tiles, shape.tiles.min(LANE_TILES));
        let shuffle = |number: usize| {
            let shift = Shift::new(number / last, number % last);
            let source = |order| rank(&shift.apply(unrank(last, order))[..last]) as u8;
            Shuffle::new(&(0..shape.per_lane).map(source).collect::<Vec<_>>())
        };
        let firsts: Vec<Order> =
            (0..shape.lanes).into_par_iter().map(|lane| unrank(tiles, lane * shape.per_lane)).collect();
        let origin = |shift: Shift, before: &Order| {
            let (after, (from, to)) = (shift.apply(*before), shift.slots());
            let among_last =
                |order: &Order, slot| order[tiles - last..tiles].iter().filter(|&&other| other < slot).count();
            let passes =
                before[tiles - last..tiles].contains(&from) && among_last(before, from) != among_last(&after, to);
            let shuffle = if passes { among_last(before, from) * last + among_last(&after, to) } else { 0 };
            Origin { lane: (rank(&after[..tiles]) / shape.per_lane) as u32, shuffle: shuffle as u32 }
        };
        let origins = |shift: Shift| match Self::possible(tiles, width)(&shift) {
            true => firsts.iter().map(|first| origin(shift, first)).collect(),
            false => Vec::new(),
        };
        Self {
            origins: (0..=u8::MAX).into_par_iter().map(Shift).map(origins).collect(),
            shuffles: (0..last * last).map(shuffle).collect(),
        }
    }

    /// Sets each bit of `block` whose order the `shift` takes to one that is set in `neighbour`.
    #[inline(always)]
    pub fn pull(&self, vectors: impl Vectors, block: &mut [Lane], neighbour: &[Lane], shift: Shift) {
        if shift == Shift(0) {
            for (word, other) in block.as_flattened_mut().iter_mut().zip(neighbour.as_flattened()) {
                *word |= other;
            }
            return;
        }
        for (lane, origin) in block.iter_mut().zip(&self.origins[usize::from(shift.0)]) {
            let moved = vectors.shuffle(&neighbour[origin.lane as usize], &self.shuffles[origin.shuffle as usize]);
            *lane = [lane[0] | moved[0], lane[1] | moved[1]];
        }
    }
}
