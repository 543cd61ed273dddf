//! One sum of a statically partitioned database, kept up to date move by move.
//!
//! A move changes one term. Each move that is looked at gets that term's new value in a slot of
//! its own, and making the move or taking it back exchanges the slot with the current term.

use super::entries::Coding;
use super::grid::{DIRECTIONS, MAX_CELLS};
use super::group::Group;
use super::index::Lookup;
use super::key::{Key, Stepper};
use super::moves::{Directions, Moves, directions_of};
use super::partitions::Sum;
use super::pattern::Cost;
use super::puzzle::{Board, Puzzle};
use crate::format::Encoding;
use crate::memory::prefetch;

/// The number of the term of all loose tiles. The groups' terms follow it.
const LOOSE_TERM: u8 = 0;

/// Each cell's own number.
const UNTURNED: [u8; MAX_CELLS] = {
    let mut cells = [0; MAX_CELLS];
    let mut cell = 0;
    while cell < MAX_CELLS {
        cells[cell] = cell as u8;
        cell += 1;
    }
    cells
};

/// All that it takes to look up a group after one tile's move, in one place.
#[derive(Clone, Copy, Debug)]
struct Mover<'a> {
    stepper: Stepper<'a>,
    /// The table's cell for each of the puzzle's.
    turned: &'a [u8; MAX_CELLS],
    /// The tile's distance from home on each of the table's cells.
    distances: &'a [u8; MAX_CELLS],
    lookup: Lookup<'a>,
    payload: &'a [u8],
    coding: Coding,
    /// The number of the term that its moves change.
    term_number: u8,
}

impl<'a> Mover<'a> {
    /// A loose tile is looked up in a table that adds nothing to its Manhattan distance, which
    /// spares every move a branch.
    const LOOSE: Self = Self {
        stepper: Stepper::IDLE,
        turned: &UNTURNED,
        distances: &[0; MAX_CELLS],
        lookup: Lookup::Rank,
        payload: &[0; 2],
        coding: Coding { encoding: Encoding::Byte, scale: 0, manhattan_scale: 1 },
        term_number: LOOSE_TERM,
    };

    /// For a tile outside `group`, whose moves change only the blank's cell in that group's table.
    fn outside(group: &'a Group, term_number: u8) -> Self {
        let entries = group.entries();
        Self {
            turned: &group.turned,
            lookup: entries.indexer.lookup(),
            payload: entries.table.padded_payload(),
            coding: entries.coding,
            term_number,
            ..Self::LOOSE
        }
    }

    /// The table's cell for one of the puzzle's.
    #[inline(always)]
    fn turn(&self, cell: u8) -> u8 {
        self.turned[usize::from(cell) % MAX_CELLS] % MAX_CELLS as u8
    }

    #[inline(always)]
    fn distance(&self, cell: u8) -> u32 {
        self.distances[usize::from(cell)].into()
    }

    /// Starts to load an entry, and returns it.
    #[inline(always)]
    fn prefetch(&self, entry: u64) -> u64 {
        prefetch(self.payload, self.coding.encoding.offset(entry));
        entry
    }

    /// The value of the `entry` that a move leads to, whose `term` still has the value before the move.
    #[inline(always)]
    fn read(&self, entry: u64, term: &Term) -> u32 {
        let code = self.coding.encoding.read(self.payload, entry);
        if self.coding.encoding == Encoding::Bit {
            neighbouring_value(term.value, term.manhattan * self.coding.manhattan_scale, code)
        } else {
            self.coding.cost(code, term.manhattan)
        }
    }
}

/// The one of `before + 1` and `before - 1` for which `bit` is the parity of half its excess over
/// `base`. They are two apart, so bit 1 of the excess tells them apart without a branch.
#[inline(always)]
fn neighbouring_value(before: u32, base: u32, bit: u32) -> u32 {
    let higher = before.wrapping_add(1);
    let two_if_wrong = (higher.wrapping_sub(base) ^ (bit << 1)) & 2;
    higher.wrapping_sub(two_if_wrong)
}

/// A group's value.
#[derive(Clone, Copy, Debug, Default)]
struct Term {
    key: Key,
    manhattan: u32,
    value: u32,
}

impl Term {
    /// The term of `group`, given the cell of every tile.
    fn of(group: &Group, cells: &[u8; MAX_CELLS]) -> Self {
        let key = group.entries().indexer.key(group.turned_cells(cells));
        let manhattan = group.table.manhattan(&key);
        // A solvable board's patterns all have solutions.
        let value = group.table.cost_at(&key, manhattan, group.turn(cells[0])).unwrap_or(0);
        Self { key, manhattan, value }
    }
}

/// What is known of one move.
#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    term: Term,
    /// In a table of regions, the set's number until the slot is located.
    entry: u64,
    tile: u8,
    /// The table's cell for the blank.
    blank: u8,
    term_number: u8,
}

/// The terms of one sum, along the path of a search.
#[derive(Debug)]
pub(super) struct Terms<'a> {
    /// One for each tile.
    movers: Box<[Mover<'a>; MAX_CELLS]>,
    /// Each group's, and first that of all loose tiles.
    current: Box<[Term; MAX_CELLS]>,
    total: u32,
    /// For each depth, a slot for each direction.
    slots: Vec<[Slot; DIRECTIONS]>,
}

impl<'a> Terms<'a> {
    pub fn new(puzzle: &'a Puzzle, sum: &'a Sum, board: &Board) -> Self {
        let cells = board.cells();
        let mut movers = Box::new([Mover::LOOSE; MAX_CELLS]);
        let mut current = Box::new([Term::default(); MAX_CELLS]);

        for &tile in &sum.loose {
            movers[usize::from(tile)].distances = &puzzle.distances[usize::from(tile)];
        }
        let manhattan = sum.loose_distance(puzzle, &cells);
        current[usize::from(LOOSE_TERM)] = Term { key: Key::default(), manhattan, value: manhattan };

        for (term_number, group) in (LOOSE_TERM + 1..).zip(&sum.groups) {
            let entries = group.entries();
            let outside = Mover::outside(group, term_number);
            if entries.pattern.cost == Cost::All {
                movers.fill(outside);
            }
            for (digit, &tile) in group.order.iter().enumerate() {
                let stepper = entries.indexer.stepper(digit);
                movers[usize::from(tile)] = Mover { stepper, distances: &entries.distances[digit], ..outside };
            }
            current[usize::from(term_number)] = Term::of(group, &cells);
        }
        let total = current.iter().map(|term| term.value).sum();
        Self { movers, current, total, slots: Vec::new() }
    }

    pub fn value(&self) -> u32 {
        self.total
    }

    pub fn cost_of_group(&self, number: usize) -> u32 {
        self.current[usize::from(LOOSE_TERM) + 1 + number].value
    }

    /// Whether a move that has been prepared must be located before it is read.
    pub fn needs_locating(&self) -> bool {
        self.movers.iter().any(|mover| matches!(mover.lookup, Lookup::Region { .. }))
    }

    /// Makes room for the moves at so many depths.
    pub fn reserve(&mut self, depths: usize) {
        self.slots.resize(depths, Default::default());
    }

    /// Finds the entries that some moves lead to, and starts to load them.
    #[inline(always)]
    pub fn prepare(&mut self, moves: &Moves<'_>) {
        let slots = &mut self.slots[moves.depth];
        for direction in directions_of(moves.directions) {
            let step = moves.toward(direction);
            let mover = &self.movers[usize::from(step.tile) % MAX_CELLS];
            let parent = &self.current[usize::from(mover.term_number) % MAX_CELLS];
            let from = mover.turn(step.from);
            let to = mover.turn(step.to);
            let key = mover.stepper.apply(&parent.key, from, to);
            let manhattan = parent.manhattan + mover.distance(to) - mover.distance(from);
            let entry = match mover.lookup {
                Lookup::Rank => mover.prefetch(key.rank),
                Lookup::Cell(indexer) => mover.prefetch(indexer.entry(&key, from)),
                Lookup::Region { regions, .. } => regions.prefetch(key.occupied()) as u64,
            };
            let term = Term { key, manhattan, value: parent.value };
            slots[step.direction] = Slot { term, entry, tile: step.tile, blank: from, term_number: mover.term_number };
        }
    }

    /// Finishes `prepare` for tables of regions, whose entries depend on a lookup of their own.
    #[inline(always)]
    pub fn locate(&mut self, depth: usize, directions: Directions) {
        let slots = &mut self.slots[depth];
        for direction in directions_of(directions) {
            let slot = &mut slots[direction];
            let mover = &self.movers[usize::from(slot.tile) % MAX_CELLS];
            if let Lookup::Region { regions, orders } = mover.lookup {
                let region = regions.number(slot.entry as usize, slot.blank);
                slot.entry = mover.prefetch(u64::from(region) * orders + slot.term.key.rank);
            }
        }
    }

    /// Reads the entries of moves that have been located, and raises their estimates to this sum.
    #[inline(always)]
    pub fn read(&mut self, depth: usize, directions: Directions, estimates: &mut [u32; DIRECTIONS]) {
        let slots = &mut self.slots[depth];
        for direction in directions_of(directions) {
            let slot = &mut slots[direction];
            let mover = &self.movers[usize::from(slot.tile) % MAX_CELLS];
            let before = slot.term.value;
            slot.term.value = mover.read(slot.entry, &slot.term);
            let total = self.total.wrapping_add(slot.term.value).wrapping_sub(before);
            estimates[direction] = estimates[direction].max(total);
        }
    }

    /// Makes a move that has been read, or takes it back.
    #[inline(always)]
    pub fn exchange(&mut self, depth: usize, direction: usize) {
        let slot = &mut self.slots[depth][direction % DIRECTIONS];
        let current = &mut self.current[usize::from(slot.term_number) % MAX_CELLS];
        self.total = self.total.wrapping_add(slot.term.value).wrapping_sub(current.value);
        slot.term = std::mem::replace(current, slot.term);
    }
}
