//! Builds partial tables: the conflicts among all groups of two, three or four tiles (paper, 3.3).
//!
//! Every group of one size has the same graph of states, and only its goal is its own. So one
//! breadth-first search serves 64 groups at once, with a bit of each word for each.

use pdbforge_core::format::{Encoding, Header};
use pdbforge_core::tiles::{Cells, Conflict, ConflictSet, Regions, Sets, arrangements, cells_of, mask_of};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::orders::{self, factorial};
use crate::error::Result;
use crate::jobs::{Job, JobContext, Needs, Output, Recipe};

type Four = [u8; ConflictSet::LARGEST];

pub struct ConflictJob(pub ConflictSet);

impl ConflictJob {
    /// No job searches more states, over all of its groups.
    pub const MOST_STATES: u128 = 1 << 37;

    pub fn states(&self) -> u128 {
        let cells = self.0.puzzle.grid().cells();
        arrangements(cells, self.0.size) * u128::from(Sets::new(cells - 1, self.0.size).count())
    }
}

impl Job for ConflictJob {
    fn label(&self) -> String {
        ["pairs", "triples", "quadruples"][self.0.size - 2].to_owned()
    }

    fn recipe(&self) -> Recipe {
        Recipe { kind: ConflictSet::TABLE, description: self.0.to_bytes(), encoding: None }
    }

    fn needs(&self) -> Needs {
        // A guess on the high side: each further tile must be near a line of the others to matter.
        let cells = self.0.puzzle.grid().cells();
        let entries =
            (self.states() as f64 * (6.0 / cells as f64).min(1.0).powf(self.0.size as f64 / 2.0) / 12.0).ceil() as u64;
        let (states, threads) = (arrangements(cells, self.0.size) as u64, rayon::current_num_threads() as u64);
        let memory = states * (32 + 16 * self.0.size as u64 + 32 * threads) + entries * 64;
        Needs { entries, memory, bytes: 4105 + entries * self.0.record_bytes() as u64, ..Needs::default() }
    }

    fn run(&self, context: &JobContext<'_>, output: &mut Output<'_>) -> Result<()> {
        let (mut smaller, mut conflicts) = (Smaller::default(), Vec::new());
        for size in 2..=self.0.size {
            smaller.extend(conflicts);
            conflicts = find(&ConflictSet { size, ..self.0.clone() }, &smaller, context);
            context.go_on()?;
        }
        let (mut payload, mut histogram) = (Vec::new(), Vec::new());
        for conflict in &conflicts {
            self.0.write(conflict, &mut payload);
            histogram.resize(histogram.len().max(2 * usize::from(conflict.weight) + 1), 0);
            histogram[2 * usize::from(conflict.weight)] += 1;
        }
        let header = self.recipe().header(Encoding::Byte, Encoding::Byte, conflicts.len() as u64, histogram);
        let header = Header { payload_bytes: payload.len() as u64, ..header };
        [&header.to_bytes()[..], &payload, &Header::TAIL].into_iter().try_for_each(output)
    }
}

/// The conflicts of smaller groups, by their tiles and cells.
#[derive(Default)]
struct Smaller(FxHashMap<u64, Vec<(Cells, u8)>>);

impl Smaller {
    /// The key of the tiles whose positions in a group are the bits of `part`.
    fn key(tiles: &Four, cells: &Four, part: u64) -> u64 {
        cells_of(part).map(usize::from).fold(0, |key, at| key << 16 | u64::from(tiles[at]) << 8 | u64::from(cells[at]))
    }

    fn extend(&mut self, conflicts: Vec<Conflict>) {
        for Conflict { tiles, cells, blanks, weight } in conflicts {
            let whole = (1 << tiles.iter().filter(|&&tile| tile != 0).count()) - 1;
            self.0.entry(Self::key(&tiles, &cells, whole)).or_default().push((blanks, weight));
        }
    }

    /// Whether some split of a group of `size` tiles weighs as much as `conflict`.
    fn give(&self, conflict: &Conflict, size: usize) -> bool {
        let weight = |part: u64| {
            let records = self.0.get(&Self::key(&conflict.tiles, &conflict.cells, part)).into_iter().flatten();
            records.filter(|(blanks, _)| blanks & conflict.blanks != 0).map(|&(_, weight)| weight).max().unwrap_or(0)
        };
        let whole = (1_u64 << size) - 1;
        let rest = |part: u64| if (whole ^ part).count_ones() > 1 { weight(whole ^ part) } else { 0 };
        (1..whole).filter(|part| part.count_ones() > 1).any(|part| weight(part) + rest(part) >= conflict.weight)
    }
}

/// A placing of a group's tiles, and a region for the blank.
struct State {
    cells: Four,
    region: Cells,
    /// The number of the placing.
    placing: u32,
    neighbours: Vec<u32>,
}

/// Numbers the states: by region, then by the order of the tiles over the region's set.
struct Numbering(Regions, usize);

impl Numbering {
    fn state(&self, cells: &Four, blank: u8) -> u32 {
        let cells = &cells[..self.1];
        self.0.number(self.0.rank(mask_of(cells)), blank) * factorial(self.1) as u32 + orders::rank(cells) as u32
    }
}

fn find(set: &ConflictSet, smaller: &Smaller, context: &JobContext<'_>) -> Vec<Conflict> {
    let (puzzle, grid, size) = (&set.puzzle, set.puzzle.grid(), set.size);
    let numbering = Numbering(Regions::new(grid, size).expect("four tiles leave few regions"), size);
    let listed = |members: Cells| {
        let mut members = cells_of(members);
        [(); ConflictSet::LARGEST].map(|()| members.next().unwrap_or(0))
    };
    let (sets, mut states) = (Sets::new(grid.cells(), size), Vec::new());
    for (rank, occupied) in sets.range(0..sets.count()).enumerate() {
        for (region, order) in
            grid.regions(occupied).flat_map(|region| (0..factorial(size)).map(move |order| (region, order)))
        {
            let slots = orders::unrank(size, order);
            let cells: Four =
                std::array::from_fn(|tile| if tile < size { listed(occupied)[usize::from(slots[tile])] } else { 0 });
            let moves =
                (0..size).flat_map(|tile| cells_of(grid.around(1 << cells[tile]) & region).map(move |to| (tile, to)));
            let after = |(tile, to)| {
                numbering.state(&std::array::from_fn(|at| if at == tile { to } else { cells[at] }), cells[tile])
            };
            states.push(State {
                cells,
                region,
                placing: (rank * factorial(size) + order) as u32,
                neighbours: moves.map(after).collect(),
            });
        }
    }

    let groups = Sets::new(grid.cells() - 1, size);
    let groups: Vec<Four> = groups.range(0..groups.count()).map(|tiles| listed(tiles << 1)).collect();
    context.progress.stage(&format!("groups of {size}"), groups.len() as u64);
    let batch = |groups: &[Four]| {
        let mut conflicts = Vec::new();
        if context.is_stopped() {
            return conflicts;
        }
        let goals = groups.iter().map(|tiles| numbering.state(&tiles.map(|tile| puzzle.home(tile)), puzzle.home(0)));
        search(&states, goals, set.keeps_blank, |state, group, cost| {
            let (tiles, cells) = (groups[group], state.cells);
            let manhattan: u32 =
                tiles.iter().zip(cells).map(|(&tile, cell)| u32::from(puzzle.distance(tile, cell))).sum();
            if cost > manhattan {
                let blanks = if set.keeps_blank { state.region } else { Cells::MAX };
                let conflict = Conflict { tiles, cells, blanks, weight: ((cost - manhattan) / 2) as u8 };
                conflicts.extend(Some(conflict).filter(|conflict| !smaller.give(conflict, size)));
            }
        });
        context.progress.advance(groups.len() as u64);
        conflicts
    };
    let mut conflicts: Vec<Conflict> = groups.par_chunks(64).flat_map_iter(batch).collect();
    conflicts.par_sort_unstable();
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
    let [mut frontier, mut next, mut seen, mut placed] = [(); 4].map(|()| vec![0_u64; states.len()]);
    goals.enumerate().for_each(|(group, goal)| frontier[goal as usize] |= 1 << group);
    for cost in 0.. {
        let mut grew = false;
        for ((state, frontier), seen) in states.iter().zip(&mut frontier).zip(&mut seen) {
            let fresh = std::mem::take(frontier) & !*seen;
            if fresh != 0 {
                (*seen, grew) = (*seen | fresh, true);
                state.neighbours.iter().for_each(|&neighbour| next[neighbour as usize] |= fresh);
                let placed = &mut placed[state.placing as usize];
                cells_of(if keeps_blank { fresh } else { fresh & !*placed })
                    .for_each(|group| reach(state, group.into(), cost));
                *placed |= fresh;
            }
        }
        if !grew {
            break;
        }
        std::mem::swap(&mut frontier, &mut next);
    }
}
