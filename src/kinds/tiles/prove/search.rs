//! A breadth-first search that moves one state at a time.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use pdbforge_core::Progress;
use pdbforge_core::tiles::{Blank, Cells, Cost, Indexer, MAX_CELLS, Mapping, Pattern, cells_of, mask_of};

use crate::error::Result;
use crate::parallel::{self, Grain};
use crate::proof::{Tally, check_memory, wrong};

/// The placings that a thread takes at once.
const PART: u64 = 1 << 16;

/// A set of the blank's cells for each placing of the tiles.
struct Blanks {
    words: Vec<AtomicU64>,
    /// The bits of a set, a power of two.
    width: u64,
}

impl Blanks {
    fn new(placings: u64, cells: usize) -> Result<Self> {
        let width = cells.next_power_of_two() as u64;
        check_memory(placings * width / 8)?;
        Ok(Self { words: (0..(placings * width).div_ceil(64)).map(|_| AtomicU64::new(0)).collect(), width })
    }

    /// The word that holds a placing's set, and the set's lowest bit there.
    #[inline]
    fn place(&self, placing: u64) -> (&AtomicU64, u64) {
        (&self.words[(placing * self.width / 64) as usize], placing * self.width % 64)
    }

    #[inline]
    fn get(&self, placing: u64) -> Cells {
        let (word, shift) = self.place(placing);
        let mask = Cells::MAX >> (64 - self.width);
        word.load(Relaxed) >> shift & mask
    }

    #[inline]
    fn add(&self, placing: u64, cells: Cells) {
        let (word, shift) = self.place(placing);
        // Reading is far cheaper than an atomic change, and most offers bring nothing new.
        if cells << shift & !word.load(Relaxed) != 0 {
            word.fetch_or(cells << shift, Relaxed);
        }
    }
}

/// Some states that have one cost: the tiles' cells, and the blank's.
pub struct States<'a> {
    pub cells: &'a [u8],
    pub blanks: Cells,
    /// Whether no state with the tiles on these cells costs less.
    pub cheapest: bool,
    pub cost: u32,
    pub manhattan: u32,
}

/// Visits every state from which the tiles can go to `homes` and the blank to its own.
pub fn search(
    pattern: &Pattern,
    homes: &[u8],
    visit: impl Fn(&mut Tally, States<'_>) -> Result<()> + Sync,
    progress: Option<&dyn Progress>,
) -> Result<Tally> {
    let search = Search::new(pattern, homes, progress)?;
    let placings = search.indexer.entries();
    if let Some(progress) = progress {
        progress.stage("proving", placings);
    }
    let mut tally = Tally::default();
    for cost in 0.. {
        let tallies = parallel::map_ranges(placings.div_ceil(PART) as usize, Grain::Any, &|parts| -> Result<Tally> {
            let mut found = Tally::default();
            for part in parts {
                let first = part as u64 * PART;
                found = found.join(search.advance(first..placings.min(first + PART), cost, &visit)?);
            }
            Ok(found)
        });
        for found in tallies {
            tally = tally.join(found?);
        }
        if !search.has_expanded.swap(false, Relaxed) {
            break;
        }
    }
    Ok(tally)
}

struct Search<'a> {
    /// Compact, and with the blank compressed, so that its entries number the placings.
    pattern: Pattern,
    indexer: Indexer,
    /// From each tile's home to each cell.
    distances: Vec<[u8; MAX_CELLS]>,
    /// The cells at an odd distance from the blank's home.
    odd_cells: Cells,
    /// The states that a move has led to.
    offered: Blanks,
    /// The states that have been visited.
    done: Blanks,
    /// Whether this level has had any state.
    has_expanded: AtomicBool,
    progress: Option<&'a dyn Progress>,
}

impl<'a> Search<'a> {
    fn new(pattern: &Pattern, homes: &[u8], progress: Option<&'a dyn Progress>) -> Result<Self> {
        let grid = pattern.grid;
        let pattern = Pattern { mapping: Mapping::Compact, blank: Blank::Compressed, ..*pattern };
        let indexer = Indexer::new(&pattern, || None).ok_or_else(|| wrong("its pattern is too large"))?;
        let distances = homes.iter().map(|&home| grid.distances(home)).collect();
        let offered = Blanks::new(indexer.entries(), grid.cells())?;
        let done = Blanks::new(indexer.entries(), grid.cells())?;
        offered.add(indexer.entry(&indexer.key(homes.iter().copied()), 0), 1 << pattern.blank_home);
        let mut odd_cells = 0;
        for cell in cells_of(grid.all()) {
            if grid.distance(cell, pattern.blank_home) % 2 == 1 {
                odd_cells |= 1 << cell;
            }
        }
        Ok(Self {
            pattern,
            indexer,
            distances,
            odd_cells,
            offered,
            done,
            has_expanded: AtomicBool::new(false),
            progress,
        })
    }

    /// Visits and expands the states of these placings that have this cost.
    fn advance(
        &self,
        placings: Range<u64>,
        cost: u32,
        visit: &impl Fn(&mut Tally, States<'_>) -> Result<()>,
    ) -> Result<Tally> {
        let tiles = self.distances.len();
        let mut tally = Tally::default();
        let mut newly_placed = 0;
        for placing in placings {
            let done = self.done.get(placing);
            let waiting = self.offered.get(placing) & !done;
            if waiting == 0 {
                continue;
            }
            let cells = self.pattern.placing(tiles, placing).unwrap_or_default();
            let cells = &cells[..tiles];
            let occupied = mask_of(cells);
            let manhattan = self.manhattan(cells);
            let blanks = self.blanks_at(cost, manhattan, occupied, waiting);
            if blanks == 0 {
                continue;
            }
            self.expand(placing, cells, occupied, blanks);
            let cheapest = done == 0;
            visit(&mut tally, States { cells, blanks, cheapest, cost, manhattan })?;
            newly_placed += u64::from(cheapest);
        }
        if let Some(progress) = self.progress {
            progress.advance(newly_placed);
        }
        Ok(tally)
    }

    #[inline(always)]
    fn manhattan(&self, cells: &[u8]) -> u32 {
        self.distances.iter().zip(cells).map(|(distances, &cell)| u32::from(distances[usize::from(cell)])).sum()
    }

    /// The blank's cells in a placing's states of this cost. States that this very level has offered
    /// have the other parity, and wait.
    #[inline(always)]
    fn blanks_at(&self, cost: u32, manhattan: u32, occupied: Cells, waiting: Cells) -> Cells {
        match self.pattern.cost {
            Cost::All if cost % 2 == 1 => waiting & self.odd_cells,
            Cost::All => waiting & !self.odd_cells,
            Cost::Pattern if manhattan % 2 != cost % 2 => 0,
            Cost::Pattern => {
                let mut blanks = 0;
                for cell in cells_of(waiting) {
                    if blanks >> cell & 1 == 0 {
                        blanks |= self.pattern.grid.region(occupied, cell);
                    }
                }
                blanks
            }
        }
    }

    /// Takes some states as done, and offers their neighbours.
    #[inline(always)]
    fn expand(&self, placing: u64, cells: &[u8], occupied: Cells, blanks: Cells) {
        let grid = self.pattern.grid;
        self.done.add(placing, blanks);
        self.offered.add(placing, grid.around(blanks) & !occupied);
        let key = self.indexer.key(cells.iter().copied());
        for (tile, &from) in cells.iter().enumerate() {
            for to in cells_of(grid.around(1 << from) & blanks) {
                let moved = self.indexer.moved(&key, tile, from, to);
                self.offered.add(self.indexer.entry(&moved, 0), 1 << from);
            }
        }
        // Every thread reads this struct, so it is written as seldom as can be.
        if !self.has_expanded.load(Relaxed) {
            self.has_expanded.store(true, Relaxed);
        }
    }
}
