//! The sums of a statically partitioned database, kept up to date move by move.
//!
//! A move changes one term of each sum. Every move that is looked at gets a [`Term`] for each sum,
//! in a slot of its own, so making the move or taking it back only changes which slots are current.

use super::grid::MAX_CELLS;
use super::index::{Indexer, Key};
use super::partitions::Partitions;
use super::pattern::Cost;
use super::puzzle::{Board, Puzzle};
use super::regions::Regions;
use super::table::Code;
use super::tracker::Move;
use crate::format::Encoding;
use crate::memory::prefetch;

/// All that it takes to look up a group after one tile's move, in one place.
#[derive(Clone, Copy, Debug)]
struct Mover<'a> {
    indexer: &'a Indexer,
    regions: Option<(&'a Regions, u64)>,
    payload: &'a [u8],
    turned: &'a [u8; MAX_CELLS],
    /// The tile's number in the table and its distances there, unless only the blank matters.
    digit: Option<(usize, &'a [u8; MAX_CELLS])>,
    code: Code,
    group: u32,
}

/// A group's value at one node of the search.
#[derive(Clone, Copy, Debug, Default)]
struct Term {
    key: Key,
    /// In a table of regions, the set's number until the term is located.
    entry: u64,
    manhattan: u32,
    value: u32,
    /// What the move adds to the sum, modulo 2^32.
    change: u32,
    group: u32,
    /// The slot of the group's term before the move.
    parent: u32,
}

#[derive(Debug)]
pub(super) struct Sums<'a> {
    puzzle: &'a Puzzle,
    /// For each tile and then each sum; `None` for a tile that adds its Manhattan distance.
    movers: Vec<Option<Mover<'a>>>,
    totals: Vec<u32>,
    /// The slot of each group's term. One more group at the end stands for all loose tiles.
    current: Vec<u32>,
    /// The start's terms, then those of each move.
    terms: Vec<Term>,
}

impl<'a> Sums<'a> {
    pub fn new(puzzle: &'a Puzzle, partitions: &'a Partitions, board: &Board) -> Self {
        let (cells, count) = (board.cells(), partitions.sums.len());
        let mut movers = vec![None; board.tiles().len() * count];
        let (mut totals, mut terms) = (Vec::new(), Vec::new());
        for (number, sum) in partitions.sums.iter().enumerate() {
            let mut total = sum.loose_distance(puzzle, &cells);
            for group in &sum.groups {
                let table = &*group.table;
                for (tile, movers) in movers.chunks_exact_mut(count).enumerate() {
                    let digit = group.order.iter().position(|&own| usize::from(own) == tile);
                    if digit.is_some() || table.pattern.cost == Cost::All {
                        movers[number] = Some(Mover {
                            indexer: &table.indexer,
                            regions: table.indexer.regions(),
                            payload: table.table.padded_payload(),
                            turned: &group.turned,
                            digit: digit.map(|digit| (digit, &table.distances[digit])),
                            code: table.code,
                            group: terms.len() as u32,
                        });
                    }
                }
                let key = table.indexer.key(group.turned_cells(&cells));
                let manhattan = table.manhattan(&key);
                let value = table.cost_at(&key, manhattan, group.turn(cells[0])).unwrap_or(0);
                terms.push(Term { key, manhattan, value, ..Term::default() });
                total += value;
            }
            totals.push(total);
        }
        terms.push(Term::default());
        Self { puzzle, movers, totals, current: (0..terms.len() as u32).collect(), terms }
    }

    pub fn value(&self) -> u32 {
        self.totals.iter().copied().max().unwrap_or(0)
    }

    /// Makes room for moves numbered below `moves`.
    pub fn reserve(&mut self, moves: usize) {
        self.terms.resize(self.slot(moves), Term::default());
    }

    #[inline(always)]
    fn slot(&self, number: usize) -> usize {
        self.current.len() + number * self.totals.len()
    }

    /// Finds the entries that a move leads to, and starts to load them.
    #[inline(always)]
    pub fn prepare(&mut self, step: Move) {
        let (first, count) = (self.slot(step.number), self.totals.len());
        let (earlier, terms) = self.terms.split_at_mut(first);
        for (mover, term) in self.movers[usize::from(step.tile) * count..][..count].iter().zip(terms) {
            let Some(mover) = mover else {
                let distance = |cell| u32::from(self.puzzle.distance(step.tile, cell));
                term.change = distance(step.to).wrapping_sub(distance(step.from));
                term.group = self.current.len() as u32 - 1;
                continue;
            };
            term.group = mover.group;
            term.parent = self.current[mover.group as usize];
            let parent = &earlier[term.parent as usize];
            let [from, to] = [step.from, step.to].map(|cell| mover.turned[usize::from(cell) % MAX_CELLS]);
            let (key, manhattan) = match mover.digit {
                Some((digit, distances)) => {
                    let distance = |cell| u32::from(distances[usize::from(cell) % MAX_CELLS]);
                    (
                        mover.indexer.moved(&parent.key, digit, from, to),
                        parent.manhattan + distance(to) - distance(from),
                    )
                }
                None => (parent.key, parent.manhattan),
            };
            (term.key, term.manhattan, term.value) = (key, manhattan, parent.value);
            if let Some((regions, _)) = mover.regions {
                let rank = regions.rank(key.occupied());
                regions.prefetch(rank);
                term.entry = rank as u64;
            } else {
                term.entry = mover.indexer.entry(&key, from);
                prefetch(mover.payload, mover.code.encoding.offset(term.entry));
            }
        }
    }

    /// Finishes `prepare` for tables of regions, whose entries depend on a lookup of their own.
    #[inline(always)]
    pub fn locate(&mut self, step: Move) {
        let (first, count) = (self.slot(step.number), self.totals.len());
        for (mover, term) in self.movers[usize::from(step.tile) * count..][..count].iter().zip(&mut self.terms[first..])
        {
            if let Some(Mover { regions: Some((regions, orders)), payload, turned, code, .. }) = *mover {
                let region = regions.number(term.entry as usize, turned[usize::from(step.from) % MAX_CELLS]);
                term.entry = u64::from(region) * orders + term.key.rank;
                prefetch(payload, code.encoding.offset(term.entry));
            }
        }
    }

    pub fn needs_locating(&self) -> bool {
        self.movers.iter().flatten().any(|mover| mover.regions.is_some())
    }

    /// Reads the entries of a move that has been prepared and located, and returns its estimate.
    #[inline(always)]
    pub fn read(&mut self, step: Move) -> u32 {
        let (first, count) = (self.slot(step.number), self.totals.len());
        let movers = &self.movers[usize::from(step.tile) * count..][..count];
        let mut largest = 0;
        for ((mover, term), total) in movers.iter().zip(&mut self.terms[first..]).zip(&self.totals) {
            if let Some(Mover { payload, code: Code { encoding, scale, offset }, .. }) = *mover {
                let (code, base) = (encoding.read(payload, term.entry), term.manhattan * offset);
                let value = if encoding == Encoding::Bit {
                    // The value is one more or one less than before, and the bit is half its excess.
                    let higher = term.value.wrapping_add(1);
                    higher.wrapping_sub((higher.wrapping_sub(base) ^ code << 1) & 2)
                } else {
                    code * scale + base
                };
                (term.change, term.value) = (value.wrapping_sub(term.value), value);
            }
            largest = largest.max(total.wrapping_add(term.change));
        }
        largest
    }

    /// Makes a move that has been read.
    #[inline(always)]
    pub fn enter(&mut self, number: usize) {
        let first = self.slot(number);
        for ((total, term), slot) in self.totals.iter_mut().zip(&self.terms[first..]).zip(first as u32..) {
            *total = total.wrapping_add(term.change);
            self.current[term.group as usize] = slot;
        }
    }

    /// Takes back the latest move.
    #[inline(always)]
    pub fn leave(&mut self, number: usize) {
        let first = self.slot(number);
        for (total, term) in self.totals.iter_mut().zip(&self.terms[first..]) {
            *total = total.wrapping_sub(term.change);
            self.current[term.group as usize] = term.parent;
        }
    }
}
