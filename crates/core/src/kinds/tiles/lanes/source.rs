//! Where a view's table has the codes of a list, by the rule of [`index`], and what they are.

use std::sync::Arc;

use super::super::group::Group;
use super::super::index::{self, Numbering};
use super::super::pattern::{Blank, Cost, MAX_TILES};
use super::super::regions::Regions;
use super::super::table::PatternTable;
use super::column::vectors;
use super::list::List;
use crate::format::Encoding;
use crate::memory::prefetch;
use crate::vectors::{ByteTable, Vector};

/// The tiles of the largest pattern, and the blank.
pub const MOST_DIGITS: usize = MAX_TILES + 1;
/// A list's tails stay below this. A head then weighs 64 or more, and so fits a word in any table that can be read.
const TAIL_LIMIT: u64 = 1 << 12;

/// What an entry's digits weigh.
#[derive(Debug)]
struct Weights {
    /// The tiles', and then the blank's if it has a cell. Those of the head count in units of `head`.
    digits: [u32; MOST_DIGITS],
    head_digits: usize,
    head: u32,
    /// That of a region's number, in units of `head`.
    region: u32,
}

impl Weights {
    fn new(table: &PatternTable) -> Self {
        let (_, pattern, indexer) = table.parts();
        let tiles = pattern.tiles();
        let blanks = if pattern.blank == Blank::Cell { pattern.base(tiles) } else { 1 };
        // The first is that of all the digits together, and the digits after any one make less than its own.
        let mut exact = vec![indexer.entries() / regions_of(table).map_or(1, Regions::count)];
        exact.extend((0..tiles).map(|tile| indexer.weight(tile) * blanks));
        exact.push(1);
        let head_digits = exact.iter().take_while(|&&weight| weight >= TAIL_LIMIT).count();
        let head = exact[head_digits];
        let mut digits = [0; MOST_DIGITS];
        for (digit, &weight) in exact[1..].iter().enumerate() {
            digits[digit] = if digit < head_digits { weight / head } else { weight } as u32;
        }
        Self { digits, head_digits, head: head as u32, region: (exact[0] / head) as u32 }
    }
}

#[inline(always)]
fn regions_of(table: &PatternTable) -> Option<&Regions> {
    match table.entries.indexer.lookup() {
        index::Lookup::Region { regions, .. } => Some(regions),
        index::Lookup::Rank | index::Lookup::Cell(_) => None,
    }
}

#[derive(Debug)]
pub struct Source {
    table: Arc<PatternTable>,
    /// The table's cell for each of the puzzle's.
    turned: ByteTable,
    numbering: Numbering,
    weights: Weights,
    /// What the blank adds to the cost on each cell, beside the table's code.
    pub blank_distances: ByteTable,
    /// What one more in a code adds to the cost.
    scale: u32,
}

impl Source {
    /// Whether 32 bits can number the words of a group's table, as they can up to 16 GiB.
    pub fn can_read(group: &Group) -> bool {
        let words = group.entries().table.padded_payload().len() / size_of::<u32>();
        u32::try_from(words).is_ok() && regions_of(&group.table).is_none_or(Regions::fits_vectors)
    }

    pub fn new(group: &Group) -> Self {
        let entries = group.entries();
        let pattern = &entries.pattern;
        let cells = pattern.grid.cells();
        let is_bits = entries.coding.encoding == Encoding::Bit;
        let parity = |cell| pattern.grid.distance(group.turn(cell), pattern.blank_home) % 2;
        let has_parity = is_bits && pattern.cost == Cost::All;
        Self {
            table: group.table.clone(),
            turned: ByteTable::new(cells, |cell| group.turn(cell)),
            numbering: Numbering::of(pattern),
            weights: Weights::new(&group.table),
            blank_distances: ByteTable::new(cells, |cell| if has_parity { parity(cell) } else { 0 }),
            scale: if is_bits { 2 } else { entries.coding.scale },
        }
    }

    /// Notes what the digits of a vector of keys make, given the cell of each tile and last the blank's.
    #[inline(always)]
    pub fn rank<V: Vector>(&self, cells: &mut [V], list: &mut List, start: usize) {
        let tiles = cells.len() - 1;
        for cell in cells.iter_mut() {
            *cell = cell.look_up(&self.turned);
        }
        if self.table.entries.pattern.blank == Blank::Cell {
            return self.add_digits(cells, list, start);
        }
        self.add_digits(&cells[..tiles], list, start);
        if let Some(regions) = regions_of(&self.table) {
            regions.ranks(&cells[..tiles]).store(&mut *list.sets, start);
            regions.prefetch_rows(&list.sets[start..start + V::LANES]);
            cells[tiles].store(&mut *list.blanks, start);
        }
    }

    #[inline(always)]
    fn add_digits<V: Vector>(&self, cells: &[V], list: &mut List, start: usize) {
        let mut head = V::splat(0);
        let mut tail = V::splat(0);
        for (place, &cell) in cells.iter().enumerate() {
            let digit = match self.numbering {
                Numbering::Sparse => cell,
                Numbering::Compact => cell - count_lower(&cells[..place], cell),
                Numbering::Order => count_lower(&cells[place + 1..], cell),
            };
            let term = digit * V::splat(self.weights.digits[place]);
            if place < self.weights.head_digits {
                head = head + term;
            } else {
                tail = tail + term;
            }
        }
        head.store(&mut *list.heads, start);
        tail.store(&mut *list.tails, start);
    }

    /// Finds the codes of a list that has been ranked, and starts to load them.
    #[inline(always)]
    pub fn locate<V: Vector>(&self, list: &mut List) {
        let code_log = (self.table.entries.coding.encoding as u32).ilog2();
        let per_word_log = u32::BITS.ilog2() - code_log;
        let within_word = V::splat((1 << per_word_log) - 1);
        let whole_words = V::splat(self.weights.head >> per_word_log);
        let further_codes = V::splat(self.weights.head) & within_word;
        let regions = regions_of(&self.table);
        let payload = self.table.entries.table.padded_payload().as_chunks::<4>().0;
        for (_, start) in vectors::<V>(list.length) {
            let mut head = V::load(&*list.heads, start);
            if let Some(regions) = regions {
                let region = regions.numbers(V::load(&*list.sets, start), V::load(&*list.blanks, start));
                head = head + region * V::splat(self.weights.region);
            }
            // The entry is `head * weight + tail`. Both factors are split at a word's codes, so nothing overflows.
            let rest = (head & within_word) * further_codes + V::load(&*list.tails, start);
            let word = head * whole_words + (head >> per_word_log) * further_codes + (rest >> per_word_log);
            word.store(&mut *list.words, start);
            ((rest & within_word) << code_log).store(&mut *list.shifts, start);
            for &word in &list.words[start..start + V::LANES] {
                prefetch(payload, word as usize);
            }
        }
    }

    /// Adds the codes' part to the costs. A solvable board's patterns all have solutions.
    #[inline(always)]
    pub fn read<V: Vector>(&self, list: &mut List) {
        let payload = self.table.entries.table.padded_payload();
        let all_ones = V::splat(self.table.entries.coding.encoding.all_ones());
        for (_, start) in vectors::<V>(list.length) {
            let word = V::load(&*list.words, start).gather::<4>(payload);
            let code = (word >> V::load(&*list.shifts, start)) & all_ones;
            (V::load(&*list.costs, start) + code * V::splat(self.scale)).store(&mut *list.costs, start);
        }
    }
}

/// How many of the `others` are lower than `cell`.
#[inline(always)]
fn count_lower<V: Vector>(others: &[V], cell: V) -> V {
    let mut count = V::splat(0);
    for &other in others {
        count = count.count_if_less(other, cell);
    }
    count
}
