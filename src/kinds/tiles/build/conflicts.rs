//! Builds partial tables: the conflicts among all groups of two, three or four tiles (paper, 3.3).
//!
//! Every group of one size has the same graph of states, and only its goal is its own. So one
//! breadth-first search serves 64 groups at once, with a bit of each word for each.

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::tiles::{Cells, Conflict, ConflictSet, Grid, Regions, Sets, arrangements, cells_of, mask_of};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::bits::listed;
use super::orders::{self, factorial};
use crate::error::Result;
use crate::jobs::{Job, JobContext, Needs, Output, Recipe, payload};
use crate::parallel;

/// A group's tiles or their cells, and then zeros.
type Members = [u8; ConflictSet::LARGEST];

const GROUPS_PER_SEARCH: usize = u64::BITS as usize;

/// The making of the table of all groups of one size.
pub struct ConflictJob {
    pub set: ConflictSet,
}

impl ConflictJob {
    /// No job searches more states, over all of its groups.
    pub const MOST_STATES: u128 = 1 << 37;

    pub fn states(&self) -> u128 {
        let cells = self.set.puzzle.grid().cells();
        arrangements(cells, self.set.size) * u128::from(Sets::new(cells - 1, self.set.size).count())
    }
}

impl Job for ConflictJob {
    fn label(&self) -> String {
        ["pairs", "triples", "quadruples"][self.set.size - 2].to_owned()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: ConflictSet::TABLE, description: self.set.to_bytes(), encoding: None }
    }

    fn needs(&self) -> Needs {
        // A guess on the high side: each further tile must be near a line of the others to matter.
        let cells = self.set.puzzle.grid().cells();
        let near_a_line = (6.0 / cells as f64).min(1.0).powf(self.set.size as f64 / 2.0);
        let entries = (self.states() as f64 * near_a_line / 12.0).ceil() as u64;
        let states = arrangements(cells, self.set.size) as u64;
        let threads = rayon::current_num_threads() as u64;
        let memory = states * (32 + 16 * self.set.size as u64 + 32 * threads) + entries * 64;
        let bytes = payload::OVERHEAD_BYTES + entries * self.set.record_bytes() as u64;
        Needs { entries, memory, bytes, ..Needs::default() }
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let mut smaller = Smaller::default();
        let mut conflicts = Vec::new();
        for size in 2..=self.set.size {
            smaller.extend(conflicts);
            conflicts = find(&ConflictSet { size, ..self.set.clone() }, &smaller, context);
            context.go_on()?;
        }
        let mut payload = Vec::new();
        let mut histogram = Vec::new();
        for conflict in &conflicts {
            self.set.write(conflict, &mut payload);
            let extra_moves = 2 * usize::from(conflict.weight);
            histogram.resize(histogram.len().max(extra_moves + 1), 0);
            histogram[extra_moves] += 1;
        }
        let header = self.recipe().header(Encoding::Byte, Encoding::Byte, conflicts.len() as u64, histogram);
        let header = Header { payload_bytes: payload.len() as u64, ..header };
        output(&header.to_bytes())?;
        output(&payload)?;
        output(&Header::TAIL)
    }
}

/// The conflicts of smaller groups, by their tiles and cells.
#[derive(Default)]
struct Smaller(FxHashMap<u64, Vec<Weight>>);

/// What a conflict weighs while the blank is on one of some cells.
struct Weight {
    blanks: Cells,
    weight: u8,
}

impl Smaller {
    /// The key of the tiles whose positions in a group are the bits of `part`: a byte for each tile, and one for its cell.
    fn key(conflict: &Conflict, part: u64) -> u64 {
        let mut key = 0;
        for at in cells_of(part).map(usize::from) {
            key = key << 16 | u64::from(conflict.tiles[at]) << 8 | u64::from(conflict.cells[at]);
        }
        key
    }

    fn extend(&mut self, conflicts: Vec<Conflict>) {
        for conflict in conflicts {
            let size = conflict.tiles.iter().filter(|&&tile| tile != 0).count();
            let weights = self.0.entry(Self::key(&conflict, (1 << size) - 1)).or_default();
            weights.push(Weight { blanks: conflict.blanks, weight: conflict.weight });
        }
    }

    /// What a part of a conflict's tiles weighs alone.
    fn weight(&self, conflict: &Conflict, part: u64) -> u8 {
        if part.count_ones() < 2 {
            return 0;
        }
        let Some(weights) = self.0.get(&Self::key(conflict, part)) else { return 0 };
        weights.iter().filter(|known| known.blanks & conflict.blanks != 0).map(|known| known.weight).max().unwrap_or(0)
    }

    /// Whether some split of a group of `size` tiles weighs as much as `conflict`.
    fn imply(&self, conflict: &Conflict, size: usize) -> bool {
        let whole = (1_u64 << size) - 1;
        for part in 1..whole {
            if part.count_ones() > 1
                && self.weight(conflict, part) + self.weight(conflict, whole ^ part) >= conflict.weight
            {
                return true;
            }
        }
        false
    }
}

/// A placing of a group's tiles, and a region for the blank.
struct State {
    cells: Members,
    region: Cells,
    /// The number of the placing.
    placing: u32,
    neighbours: Vec<u32>,
}

/// Numbers the states: by region, then by the order of the tiles over the region's set.
struct Numbering {
    regions: Regions,
    size: usize,
}

impl Numbering {
    fn state(&self, cells: &Members, blank: u8) -> u32 {
        let cells = &cells[..self.size];
        let region = self.regions.number(self.regions.rank(mask_of(cells)), blank);
        region * factorial(self.size) as u32 + orders::rank(cells) as u32
    }

    /// Every state, in the order of their numbers.
    fn states(&self, grid: Grid) -> Vec<State> {
        let sets = Sets::new(grid.cells(), self.size);
        let order_count = factorial(self.size);
        let mut states = Vec::new();
        for (rank, occupied) in sets.range(0..sets.count()).enumerate() {
            let ascending: Members = listed(occupied);
            for region in grid.regions(occupied) {
                for order in 0..order_count {
                    let slots = orders::unrank(self.size, order);
                    let mut cells = Members::default();
                    for (cell, &slot) in cells.iter_mut().zip(&slots[..self.size]) {
                        *cell = ascending[usize::from(slot)];
                    }
                    let placing = (rank * order_count + order) as u32;
                    states.push(State { cells, region, placing, neighbours: self.neighbours(grid, cells, region) });
                }
            }
        }
        states
    }

    fn neighbours(&self, grid: Grid, cells: Members, region: Cells) -> Vec<u32> {
        let mut neighbours = Vec::new();
        for (tile, &from) in cells[..self.size].iter().enumerate() {
            for to in cells_of(grid.around(1 << from) & region) {
                let mut moved = cells;
                moved[tile] = to;
                neighbours.push(self.state(&moved, from));
            }
        }
        neighbours
    }
}

/// The conflicts of all groups of one size that the `smaller` ones do not imply, sorted.
fn find(set: &ConflictSet, smaller: &Smaller, context: &JobContext<'_>) -> Vec<Conflict> {
    let puzzle = &set.puzzle;
    let grid = puzzle.grid();
    let size = set.size;
    let numbering = Numbering { regions: Regions::new(grid, size).expect("four tiles leave few regions"), size };
    let states = numbering.states(grid);
    let groups = Sets::new(grid.cells() - 1, size);
    // Tiles are numbered from 1.
    let groups: Vec<Members> = groups.range(0..groups.count()).map(|tiles| listed(tiles << 1)).collect();
    context.progress.stage(&format!("groups of {size}"), groups.len() as u64);
    let search_batch = |groups: &[Members]| {
        if context.is_stopped() {
            return Vec::new();
        }
        let conflicts = find_in_groups(set, &numbering, &states, groups, smaller);
        context.progress.advance(groups.len() as u64);
        conflicts
    };
    let batches: Vec<&[Members]> = groups.chunks(GROUPS_PER_SEARCH).collect();
    let mut conflicts = Vec::new();
    for found in parallel::map(batches.len(), &|number| search_batch(batches[number])) {
        conflicts.extend(found);
    }
    conflicts.par_sort_unstable();
    conflicts
}

fn find_in_groups(
    set: &ConflictSet,
    numbering: &Numbering,
    states: &[State],
    groups: &[Members],
    smaller: &Smaller,
) -> Vec<Conflict> {
    let puzzle = &set.puzzle;
    let goals = groups.iter().map(|tiles| numbering.state(&tiles.map(|tile| puzzle.home(tile)), puzzle.home(0)));
    let mut conflicts = Vec::new();
    search(states, goals, set.keeps_blank, |state, group, cost| {
        let tiles = groups[group];
        let cells = state.cells;
        let manhattan: u32 = tiles.iter().zip(cells).map(|(&tile, cell)| u32::from(puzzle.distance(tile, cell))).sum();
        if cost > manhattan {
            let blanks = if set.keeps_blank { state.region } else { Cells::MAX };
            let conflict = Conflict { tiles, cells, blanks, weight: ((cost - manhattan) / 2) as u8 };
            if !smaller.imply(&conflict, set.size) {
                conflicts.push(conflict);
            }
        }
    });
    conflicts
}

/// Searches from up to 64 goals, and gives `reach` each state with a goal's number and its cost.
/// Unless the blank is kept, it gets only the first state of each placing.
fn search(
    states: &[State],
    goals: impl Iterator<Item = u32>,
    keeps_blank: bool,
    mut reach: impl FnMut(&State, usize, u32),
) {
    let mut frontier = vec![0_u64; states.len()];
    let mut next = vec![0_u64; states.len()];
    let mut seen = vec![0_u64; states.len()];
    let mut seen_placings = vec![0_u64; states.len()];
    for (group, goal) in goals.enumerate() {
        frontier[goal as usize] |= 1 << group;
    }
    for cost in 0.. {
        let mut grew = false;
        for ((state, frontier), seen) in states.iter().zip(&mut frontier).zip(&mut seen) {
            let fresh = std::mem::take(frontier) & !*seen;
            if fresh == 0 {
                continue;
            }
            *seen |= fresh;
            grew = true;
            for &neighbour in &state.neighbours {
                next[neighbour as usize] |= fresh;
            }
            let seen_placing = &mut seen_placings[state.placing as usize];
            let reported = if keeps_blank { fresh } else { fresh & !*seen_placing };
            for group in cells_of(reported) {
                reach(state, group.into(), cost);
            }
            *seen_placing |= fresh;
        }
        if !grew {
            break;
        }
        std::mem::swap(&mut frontier, &mut next);
    }
}
