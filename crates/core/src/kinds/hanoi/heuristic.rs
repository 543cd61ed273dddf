//! The heuristic of a Hanoi database: sums of lookups in its one table (paper, 5.3.3).

use super::layout::{Layout, Method};
use super::pattern::Pattern;
use super::puzzle::{Puzzle, State};
use crate::format::Encoding;
use crate::{Result, Table};

/// Consecutive disks of a group: which bits they have in a state, and how far down those move.
#[derive(Clone, Copy, Debug)]
struct Run {
    mask: u64,
    shift: u32,
}

#[derive(Debug)]
struct Partition {
    groups: Vec<Vec<Run>>,
    /// The lowest bit of the digit of each disk in no group. Each needs a move, unless it is home.
    loose: u64,
}

#[derive(Debug)]
enum Splits {
    Static(Vec<Partition>),
    /// The sizes in ascending order, so that the largest group is what the others leave.
    Dynamic(Vec<u8>),
}

/// A lower bound on the moves that a state needs. See the [module](super) for an example.
#[derive(Debug)]
pub struct Heuristic {
    puzzle: Puzzle,
    pattern: Pattern,
    table: Table,
    sizes: Vec<u8>,
    splits: Splits,
}

impl Heuristic {
    /// The tables must have passed the layout's check.
    pub(super) fn new(Layout { puzzle, method }: Layout, tables: &[Table]) -> Result<Self> {
        let sizes = method.sizes();
        let table = tables[0].clone();
        let pattern = Pattern::parse(&table.header().description)?;

        let bit = |disk: u8| u32::from(disk - 1) * puzzle.digit_bits;
        let runs = |group: &Vec<u8>| {
            let run = |placed: &mut u32, disks: &[u8]| {
                let (bits, first) = (disks.len() as u32 * puzzle.digit_bits, bit(disks[0]));
                Some(Run {
                    mask: u64::MAX >> (64 - bits) << first,
                    shift: first - std::mem::replace(placed, *placed + bits),
                })
            };
            group.chunk_by(|a, b| a + 1 == *b).scan(0, run).collect()
        };
        let partition = |groups: &Vec<Vec<u8>>| Partition {
            groups: groups.iter().map(runs).collect(),
            loose: groups.iter().flatten().fold(puzzle.ones, |loose, &disk| loose ^ 1 << bit(disk)),
        };
        let splits = match method {
            Method::Static(partitions) => Splits::Static(partitions.iter().map(partition).collect()),
            Method::Dynamic(mut sizes) => {
                sizes.sort_unstable();
                Splits::Dynamic(sizes)
            }
        };
        Ok(Self { puzzle, pattern, table, sizes, splits })
    }

    /// The pegs and disks.
    pub fn puzzle(&self) -> &Puzzle {
        &self.puzzle
    }

    /// The entries that serve the group with this number: the table's first so many.
    pub fn entries_of(&self, group: usize) -> u64 {
        self.pattern.placings(self.sizes[group].saturating_sub(self.pattern.merge))
    }

    /// Whether one move changes the estimate by one at most. With merged disks it may not.
    pub fn is_consistent(&self) -> bool {
        self.pattern.merge == 0
    }

    /// A lower bound on the moves that `state` needs.
    ///
    /// # Panics
    ///
    /// It may, if the state was checked by another puzzle.
    #[inline]
    pub fn estimate(&self, state: State) -> u32 {
        let (payload, encoding) = (self.table.padded_payload(), self.table.header().encoding);
        let (bits, pegs) = (self.puzzle.digit_bits, u64::from(self.puzzle.pegs()));
        let merged = u32::from(self.pattern.merge) * bits;
        if pegs == 4 && encoding == Encoding::Byte {
            return self.combine(state, 2, &|digits| payload[(digits >> merged) as usize].into());
        }
        let index = |digits: u64| {
            let places = (self.pattern.merge..self.pattern.disks).rev().map(u32::from);
            places.fold(0, |index, place| index * pegs + (digits >> (place * bits) & ((1 << bits) - 1)))
        };
        self.combine(state, bits, &|digits| encoding.read(payload, index(digits)))
    }

    #[inline(always)]
    fn combine(&self, State(digits): State, bits: u32, cost: &impl Fn(u64) -> u32) -> u32 {
        match &self.splits {
            Splits::Static(partitions) => {
                let sum = |Partition { groups, loose }: &Partition| {
                    let group =
                        |runs: &Vec<Run>| cost(runs.iter().fold(0, |own, run| own | (digits & run.mask) >> run.shift));
                    groups.iter().map(group).sum::<u32>()
                        + if *loose == 0 { 0 } else { (nonzero(digits, bits) & loose).count_ones() }
                };
                partitions.iter().map(sum).max().unwrap_or(0)
            }
            Splits::Dynamic(sizes) => {
                Splitter { bits, ones: self.puzzle.ones, cost }.best(digits, self.puzzle.disks().into(), sizes)
            }
        }
    }
}

/// Has the lowest bit of each digit that is not zero.
#[inline(always)]
fn nonzero(digits: u64, bits: u32) -> u64 {
    digits | digits >> 1 | digits >> (bits - 1)
}

/// Finds the best split of some disks.
struct Splitter<'a, Cost> {
    bits: u32,
    ones: u64,
    cost: &'a Cost,
}

impl<Cost: Fn(u64) -> u32> Splitter<'_, Cost> {
    fn best(&self, digits: u64, disks: u32, sizes: &[u8]) -> u32 {
        match sizes {
            [] | [_] => (self.cost)(digits),
            [size, _] => self.choose(digits, 0, disks, (*size).into(), self.cost),
            [size, rest @ ..] => {
                let others: &dyn Fn(u64) -> u32 = &|others| self.best(others, disks - u32::from(*size), rest);
                self.choose(digits, 0, disks, (*size).into(), &others)
            }
        }
    }

    /// The best sum if `wanted` more of the `below` smallest disks of `rest` join `group`, and
    /// `others` values what is left.
    fn choose(&self, rest: u64, group: u64, below: u32, wanted: u32, others: &impl Fn(u64) -> u32) -> u32 {
        // Of consecutive disks on one peg it makes no difference which goes, so only the largest is tried.
        let (bits, top) = (self.bits, 1 << ((below - 1) * self.bits));
        let starts = nonzero(rest ^ rest >> bits, bits) & self.ones & (top - 1) | top;
        let (mut candidates, mut best) = (starts >> ((wanted - 1) * bits) << ((wanted - 1) * bits), 0);
        while candidates != 0 {
            let (bit, lower) = (candidates.trailing_zeros(), (candidates - 1) & !candidates);
            let (rest, group) = (rest & lower | rest >> bits & !lower, group << bits | rest >> bit & ((1 << bits) - 1));
            let sum = match wanted {
                1 => (self.cost)(group) + others(rest),
                _ => self.choose(rest, group, if bits == 2 { bit / 2 } else { bit / 3 }, wanted - 1, others),
            };
            (best, candidates) = (best.max(sum), candidates & (candidates - 1));
        }
        best
    }
}
