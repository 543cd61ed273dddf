//! The orders of a pattern's tiles over a set of cells, and what a move does to them.
//!
//! A set's cells, read row by row, are its *slots*. An order gives each tile a slot, and orders are
//! numbered lexicographically, the first tile's slot most significant. So the 120 orders that
//! differ only in the last five tiles are neighbours, and share a [`Strip`]. A move takes one slot
//! past some others. That sends each strip whole to another strip, and either leaves its bits alone
//! or, if one of the last five tiles passes another, rearranges them in one of 16 ways.

use pdbforge_core::tiles::{MAX_TILES, arrangements};

use crate::jobs::kernel::{Shuffle, Strip, Vectors};
use crate::parallel::{self, Grain};

/// The most tiles whose orders share a strip.
pub const STRIP_TILES: usize = 5;

/// A shorter block has too few strips to repay sorting them, and a longer one would be read from memory twice.
const SORTED_STRIPS: std::ops::RangeInclusive<usize> = 42..=3024;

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
    let mut number = 0;
    for (tile, &slot) in order.iter().enumerate() {
        number = number * (order.len() - tile) + count_less(&order[tile + 1..], slot);
    }
    number
}

/// Which of so many tiles is in `slot`, in the order with this number.
pub fn occupant(tiles: usize, number: usize, slot: usize) -> usize {
    unrank(tiles, number).iter().position(|&own| usize::from(own) == slot).unwrap_or(0)
}

fn count_less(slots: &[u8], bound: u8) -> usize {
    slots.iter().filter(|&&slot| slot < bound).count()
}

/// A move of the tile in one slot to another slot. The slots between close up behind it.
/// The high nibble is the slot that it leaves, and the low one the slot that it takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shift(u8);

impl Shift {
    /// A move that keeps the order.
    pub const NONE: Self = Self(0);

    pub fn new(from: usize, to: usize) -> Self {
        if from == to { Self::NONE } else { Self((from * 16 + to) as u8) }
    }

    /// From which slot, and to which.
    fn slots(self) -> (u8, u8) {
        (self.0 / 16, self.0 % 16)
    }

    /// Whether it changes an order of so many tiles, and a board allows it: a tile passes fewer than `width` others.
    fn is_possible(self, tiles: usize, width: usize) -> bool {
        let (from, to) = self.slots();
        usize::from(from.max(to)) < tiles && (1..width).contains(&from.abs_diff(to).into())
    }

    fn apply(self, order: Order) -> Order {
        let (from, to) = self.slots();
        order.map(|slot| {
            let closed_up = slot - u8::from(slot > from);
            if slot == from { to } else { closed_up + u8::from(closed_up >= to) }
        })
    }
}

/// How a block of one bit for each order is laid out.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub tiles: usize,
    pub strips: usize,
    /// The orders in each strip, from its lowest bit up. Its other bits stay zero.
    pub per_strip: usize,
}

impl Shape {
    pub fn new(tiles: usize) -> Self {
        let per_strip = factorial(tiles.min(STRIP_TILES));
        Self { tiles, strips: factorial(tiles) / per_strip, per_strip }
    }

    pub fn orders(self) -> usize {
        self.strips * self.per_strip
    }

    pub fn bytes(self) -> usize {
        self.strips * size_of::<Strip>()
    }

    /// The tiles whose orders share a strip.
    pub fn strip_tiles(self) -> usize {
        self.tiles.min(STRIP_TILES)
    }

    /// The first order of each strip.
    pub fn first_orders(self) -> Vec<Order> {
        parallel::map_ranges(self.strips, Grain::Any, &|strips| {
            strips.map(|strip| unrank(self.tiles, strip * self.per_strip)).collect::<Vec<Order>>()
        })
        .concat()
    }
}

/// Where a strip's bits are after a move.
#[derive(Clone, Copy)]
struct Origin {
    strip: u32,
    /// 0 if it leaves them alone.
    shuffle: u32,
}

impl Origin {
    /// For the strip whose first order is `before`.
    fn new(shape: Shape, shift: Shift, before: &Order) -> Self {
        let after = shift.apply(*before);
        let strip = (rank(&after[..shape.tiles]) / shape.per_strip) as u32;
        let (from, to) = shift.slots();
        let strip_tiles = shape.tiles.saturating_sub(STRIP_TILES)..shape.tiles;
        let from_among_last = count_less(&before[strip_tiles.clone()], from);
        let to_among_last = count_less(&after[strip_tiles.clone()], to);
        let passes = before[strip_tiles.clone()].contains(&from) && from_among_last != to_among_last;
        let shuffle = if passes { from_among_last * strip_tiles.len() + to_among_last } else { 0 };
        Self { strip, shuffle: shuffle as u32 }
    }
}

/// A block's strips, each with its origin: those whose bits a shift leaves alone, and the others.
struct SortedStrips {
    kept: Vec<(usize, Origin)>,
    shuffled: Vec<(usize, Origin)>,
}

impl SortedStrips {
    fn new(origins: &[Origin]) -> Self {
        let (kept, shuffled) = origins.iter().copied().enumerate().partition(|(_, origin)| origin.shuffle == 0);
        Self { kept, shuffled }
    }
}

/// What each shift that a board allows does to a block.
pub struct Shifts {
    /// By shift, then by strip.
    origins: Vec<Vec<Origin>>,
    /// By shift, if a block is of a middle size.
    sorted: Vec<SortedStrips>,
    /// For each shift among a strip's own tiles: by the slot that it leaves, then by the one that it takes.
    shuffles: Vec<Shuffle>,
}

impl Shifts {
    /// The bytes that the origins take.
    pub fn memory(shape: Shape, width: usize) -> u64 {
        let shifts = (0..=u8::MAX).filter(|&shift| Shift(shift).is_possible(shape.tiles, width)).count();
        (shifts * shape.strips * size_of::<Origin>()) as u64
    }

    pub fn new(shape: Shape, width: usize) -> Self {
        let firsts = shape.first_orders();
        let origins_of = |shift: Shift| {
            if !shift.is_possible(shape.tiles, width) {
                return Vec::new();
            }
            firsts.iter().map(|first| Origin::new(shape, shift, first)).collect()
        };
        let origins: Vec<Vec<Origin>> = parallel::map(1 << u8::BITS, &|shift| origins_of(Shift(shift as u8)));
        let mut sorted = Vec::new();
        if SORTED_STRIPS.contains(&shape.strips) {
            sorted.extend(origins.iter().map(|origins| SortedStrips::new(origins)));
        }

        let last = shape.strip_tiles();
        let mut shuffles = Vec::with_capacity(last * last);
        for from in 0..last {
            for to in 0..last {
                let shift = Shift::new(from, to);
                let source = |order| rank(&shift.apply(unrank(last, order))[..last]) as u8;
                let sources: Vec<u8> = (0..shape.per_strip).map(source).collect();
                shuffles.push(Shuffle::new(&sources));
            }
        }
        Self { origins, sorted, shuffles }
    }

    /// Sets each bit of `block` whose order the `shift` takes to one that is set in `neighbour`.
    #[inline(always)]
    pub fn pull(&self, vectors: impl Vectors, block: &mut [Strip], neighbour: &[Strip], shift: Shift) {
        if shift == Shift::NONE {
            for (word, other) in block.as_flattened_mut().iter_mut().zip(neighbour.as_flattened()) {
                *word |= other;
            }
            return;
        }
        let shift = usize::from(shift.0);
        let add = |strip: &mut Strip, moved: Strip| *strip = [strip[0] | moved[0], strip[1] | moved[1]];
        if !SORTED_STRIPS.contains(&block.len()) {
            for (strip, &origin) in block.iter_mut().zip(&self.origins[shift]) {
                add(strip, self.shuffled(vectors, neighbour, origin));
            }
            return;
        }
        for &(strip, origin) in &self.sorted[shift].kept {
            add(&mut block[strip], neighbour[origin.strip as usize]);
        }
        for &(strip, origin) in &self.sorted[shift].shuffled {
            add(&mut block[strip], self.shuffled(vectors, neighbour, origin));
        }
    }

    #[inline(always)]
    fn shuffled(&self, vectors: impl Vectors, neighbour: &[Strip], origin: Origin) -> Strip {
        vectors.shuffle(&neighbour[origin.strip as usize], &self.shuffles[origin.shuffle as usize])
    }
}
