//! The heuristic of a Hanoi database: sums of lookups in its one table (paper, 5.3.3).

use super::digits::digit_at;
use super::layout::{Layout, Method};
use super::partition::Partition;
use super::pattern::Pattern;
use super::puzzle::{Puzzle, State};
use super::splits::Splitter;
use crate::format::Encoding;
use crate::{Result, Table};

/// The splits of the disks whose largest sum is the estimate.
#[derive(Clone, Debug)]
enum Splits {
    Static(Vec<Partition>),
    /// The sizes in ascending order, so that the largest group is what the others leave.
    Dynamic(Vec<u8>),
}

/// A lower bound on the moves that a state needs. See the [module](super) for an example.
#[derive(Clone, Debug)]
pub struct Heuristic {
    puzzle: Puzzle,
    pattern: Pattern,
    table: Table,
    /// The disks in each group, in the spec's order.
    sizes: Vec<u8>,
    splits: Splits,
}

impl Heuristic {
    /// The tables must have passed the layout's check.
    pub(super) fn new(Layout { puzzle, method }: Layout, tables: &[Table]) -> Result<Self> {
        let sizes = method.sizes();
        let table = tables[0].clone();
        let pattern = Pattern::parse(&table.header().description)?;
        let splits = match method {
            Method::Static(partitions) => {
                Splits::Static(partitions.iter().map(|groups| Partition::new(&puzzle, groups)).collect())
            }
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
        let payload = self.table.padded_payload();
        let encoding = self.table.header().encoding;
        let digit_bits = self.puzzle.digit_bits;
        if self.puzzle.pegs() == 4 && encoding == Encoding::Byte {
            // With four pegs a group's digits are its entry already, once the merged ones are dropped.
            let merged_bits = u32::from(self.pattern.merge) * digit_bits;
            return self.combine(state, 2, &|digits| payload[(digits >> merged_bits) as usize].into());
        }
        self.combine(state, digit_bits, &|digits| encoding.read(payload, self.entry(digits)))
    }

    pub(super) fn table(&self) -> &Table {
        &self.table
    }

    /// Those of a static database.
    pub(super) fn partitions(&self) -> Option<&[Partition]> {
        match &self.splits {
            Splits::Static(partitions) => Some(partitions),
            Splits::Dynamic(_) => None,
        }
    }

    /// The same; or for a dynamic database, the split into consecutive disks that gives its first group the largest.
    pub(super) fn fixed_partitions(&self) -> Vec<Partition> {
        if let Some(partitions) = self.partitions() {
            return partitions.to_vec();
        }
        let mut groups = Vec::new();
        let mut largest = self.puzzle.disks();
        for &size in &self.sizes {
            groups.push(Vec::from_iter(largest + 1 - size..=largest));
            largest -= size;
        }
        vec![Partition::new(&self.puzzle, &groups)]
    }

    /// The cost of each group of some partitions.
    pub(super) fn group_costs(&self, partitions: &[Partition], State(digits): State) -> impl Iterator<Item = u32> {
        let groups = partitions.iter().flat_map(move |partition| partition.split(digits));
        groups.map(|group| self.table.code(self.entry(group)))
    }

    /// A group's entry: its digits, without the merged ones, as a number in base `pegs`.
    #[inline(always)]
    fn entry(&self, digits: u64) -> u64 {
        let digit_bits = self.puzzle.digit_bits;
        let pegs = u64::from(self.puzzle.pegs());
        let mut entry = 0;
        for place in (self.pattern.merge..self.pattern.disks).rev() {
            entry = entry * pegs + digit_at(digits, u32::from(place) * digit_bits, digit_bits);
        }
        entry
    }

    #[inline(always)]
    fn combine(&self, State(digits): State, digit_bits: u32, cost: &impl Fn(u64) -> u32) -> u32 {
        match &self.splits {
            Splits::Static(partitions) => {
                let mut best = 0;
                for partition in partitions {
                    best = best.max(partition.sum(digits, digit_bits, cost));
                }
                best
            }
            Splits::Dynamic(sizes) => {
                let splitter = Splitter { digit_bits, flags: self.puzzle.flags, cost };
                splitter.best(digits, self.puzzle.disks().into(), sizes)
            }
        }
    }
}
