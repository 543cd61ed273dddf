//! One sum of a statically partitioned database, kept up to date move by move.
//!
//! A move changes one term. Each move that is looked at gets that term's new value in a slot of
//! its own, and making the move or taking it back exchanges the slot with the current term.

use super::grid::{MAX_CELLS, cells_of};
use super::index::{Indexer, Key, Stepper};
use super::partitions::Sum;
use super::pattern::Cost;
use super::puzzle::{Board, Puzzle};
use super::regions::Regions;
use super::table::Code;
use super::tracker::Moves;
use crate::format::Encoding;
use crate::memory::prefetch;

/// How the blank joins a key to give an entry.
#[derive(Clone, Copy, Debug)]
enum Entry<'a> {
    Rank,
    Region(&'a Regions, u64),
    Cell(&'a Indexer),
}

/// All that it takes to look up a group after one tile's move, in one place.
#[derive(Clone, Copy, Debug)]
struct Mover<'a> {
    stepper: Stepper<'a>,
    turned: &'a [u8; MAX_CELLS],
    distances: &'a [u8; MAX_CELLS],
    entry: Entry<'a>,
    payload: &'a [u8],
    code: Code,
    group: u8,
}

/// A group's value.
#[derive(Clone, Copy, Debug, Default)]
struct Term {
    key: Key,
    manhattan: u32,
    value: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    term: Term,
    /// In a table of regions, the set's number until the slot is located.
    entry: u64,
    tile: u8,
    /// The table's cell for the blank.
    blank: u8,
    group: u8,
}

#[derive(Debug)]
pub(super) struct Terms<'a> {
    movers: Box<[Mover<'a>; MAX_CELLS]>,
    /// Each group's, and first that of all loose tiles.
    current: Box<[Term; MAX_CELLS]>,
    total: u32,
    /// For each depth, a slot for each direction.
    slots: Vec<[Slot; 4]>,
}

impl<'a> Terms<'a> {
    pub fn new(puzzle: &'a Puzzle, sum: &'a Sum, board: &Board) -> Self {
        const UNTURNED: [u8; MAX_CELLS] = {
            let (mut cells, mut cell) = ([0; MAX_CELLS], 0);
            while cell < MAX_CELLS {
                (cells[cell], cell) = (cell as u8, cell + 1);
            }
            cells
        };
        // A loose tile is looked up in a table that adds nothing to its Manhattan distance.
        let (nowhere, code) = (&[0; MAX_CELLS], Code { encoding: Encoding::Byte, scale: 0, offset: 1 });
        let loose = Mover {
            stepper: Stepper::IDLE,
            turned: &UNTURNED,
            distances: nowhere,
            entry: Entry::Rank,
            payload: &[0; 2],
            code,
            group: 0,
        };
        let (cells, mut movers, mut current) =
            (board.cells(), Box::new([loose; MAX_CELLS]), Box::new([Term::default(); MAX_CELLS]));
        sum.loose
            .iter()
            .map(|&tile| usize::from(tile))
            .for_each(|tile| movers[tile].distances = &puzzle.distances[tile]);
        let manhattan = sum.loose_distance(puzzle, &cells);
        current[0] = Term { manhattan, value: manhattan, ..Term::default() };

        for (number, group) in (1..).zip(&sum.groups) {
            let (table, indexer) = (&*group.table, &group.table.indexer);
            let entry = match indexer.regions() {
                Some((regions, orders)) => Entry::Region(regions, orders),
                None if indexer.ends_in_cell() => Entry::Cell(indexer),
                None => Entry::Rank,
            };
            let idle = Mover {
                turned: &group.turned,
                entry,
                payload: table.table.padded_payload(),
                code: table.code,
                group: number,
                ..loose
            };
            if table.pattern.cost == Cost::All {
                movers.fill(idle);
            }
            for (digit, &tile) in group.order.iter().enumerate() {
                movers[usize::from(tile)] =
                    Mover { stepper: indexer.stepper(digit), distances: &table.distances[digit], ..idle };
            }
            let key = indexer.key(group.turned_cells(&cells));
            let manhattan = table.manhattan(&key);
            current[usize::from(number)] =
                Term { key, manhattan, value: table.cost_at(&key, manhattan, group.turn(cells[0])).unwrap_or(0) };
        }
        Self { movers, total: current.iter().map(|term| term.value).sum(), current, slots: Vec::new() }
    }

    pub fn value(&self) -> u32 {
        self.total
    }

    pub fn needs_locating(&self) -> bool {
        self.movers.iter().any(|mover| matches!(mover.entry, Entry::Region(..)))
    }

    pub fn reserve(&mut self, depths: usize) {
        self.slots.resize(depths, Default::default());
    }

    /// Finds the entries that some moves lead to, and starts to load them.
    #[inline(always)]
    pub fn prepare(&mut self, moves: &Moves<'_>) {
        let slots = &mut self.slots[moves.depth];
        for step in moves.each() {
            let (mover, slot) = (&self.movers[usize::from(step.tile) % MAX_CELLS], &mut slots[step.direction]);
            let parent = &self.current[usize::from(mover.group) % MAX_CELLS];
            let [from, to] =
                [step.from, step.to].map(|cell| mover.turned[usize::from(cell) % MAX_CELLS] % MAX_CELLS as u8);
            let key = mover.stepper.apply(&parent.key, from, to);
            let manhattan = parent.manhattan + u32::from(mover.distances[usize::from(to)])
                - u32::from(mover.distances[usize::from(from)]);
            let loading = |entry| (prefetch(mover.payload, mover.code.encoding.offset(entry)), entry).1;
            let entry = match mover.entry {
                Entry::Rank => loading(key.rank),
                Entry::Cell(indexer) => loading(indexer.entry(&key, from)),
                Entry::Region(regions, _) => regions.prefetch(key.occupied()) as u64,
            };
            *slot = Slot {
                term: Term { key, manhattan, value: parent.value },
                entry,
                tile: step.tile,
                blank: from,
                group: mover.group,
            };
        }
    }

    /// Finishes `prepare` for tables of regions, whose entries depend on a lookup of their own.
    #[inline(always)]
    pub fn locate(&mut self, depth: usize, directions: u8) {
        let slots = &mut self.slots[depth];
        for direction in cells_of(directions.into()) {
            let slot = &mut slots[usize::from(direction % 4)];
            let mover = &self.movers[usize::from(slot.tile) % MAX_CELLS];
            if let Entry::Region(regions, orders) = mover.entry {
                slot.entry = u64::from(regions.number(slot.entry as usize, slot.blank)) * orders + slot.term.key.rank;
                prefetch(mover.payload, mover.code.encoding.offset(slot.entry));
            }
        }
    }

    /// Reads the entries of moves that have been located, and raises their estimates to this sum.
    #[inline(always)]
    pub fn read(&mut self, depth: usize, directions: u8, estimates: &mut [u32; 4]) {
        let slots = &mut self.slots[depth];
        for direction in cells_of(directions.into()).map(|direction| usize::from(direction % 4)) {
            let Slot { term, entry, tile, .. } = &mut slots[direction];
            let Mover { payload, code: Code { encoding, scale, offset }, .. } =
                self.movers[usize::from(*tile) % MAX_CELLS];
            let (code, base, before) = (encoding.read(payload, *entry), term.manhattan * offset, term.value);
            term.value = if encoding == Encoding::Bit {
                // The value is one more or one less than before, and the bit is half its excess.
                let higher = before.wrapping_add(1);
                higher.wrapping_sub((higher.wrapping_sub(base) ^ code << 1) & 2)
            } else {
                code * scale + base
            };
            estimates[direction] = estimates[direction].max(self.total.wrapping_add(term.value).wrapping_sub(before));
        }
    }

    /// Makes a move that has been read, or takes it back.
    #[inline(always)]
    pub fn exchange(&mut self, depth: usize, direction: usize) {
        let slot = &mut self.slots[depth][direction % 4];
        let current = &mut self.current[usize::from(slot.group) % MAX_CELLS];
        self.total = self.total.wrapping_add(slot.term.value).wrapping_sub(current.value);
        std::mem::swap(current, &mut slot.term);
    }
}
