//! The nodes of the search and the moves between them.
//!
//! A node is a set of occupied cells with the cells that the blank reaches at no cost: a region,
//! or one cell if every move counts. A move that counts changes a node's chessboard colour, so
//! nodes come in two *sides*, numbered apart, and every edge crosses between them.

use std::ops::Range;
use std::sync::Arc;

use pdbforge_core::tiles::{Blank, Cells, Cost, Grid, Pattern, Regions, Sets, cells_of};

use super::bits::{cells_where, count_below};
use super::orders::{Shape, Shift};
use crate::jobs::kernel::{Kernel, Vectors, Work};
use crate::parallel;

/// Numbers the nodes, and the *slots* that keep a value for each order: one for each node, or one
/// for each set if the blank is compressed.
pub struct Nodes {
    pub pattern: Pattern,
    pub shape: Shape,
    pub sets: Sets,
    /// Unless every move counts.
    pub regions: Option<Arc<Regions>>,
    /// The cells at an odd distance from the blank's home.
    black: Cells,
    first_column: Cells,
    /// For each line between two rows or two columns, the cells on one side of it.
    sides_of_lines: Vec<Cells>,
    /// For each set and one past the last, how many nodes of each side come before it.
    firsts: Vec<[u32; 2]>,
}

impl Nodes {
    /// Numbers a pattern's nodes, unless they are too many.
    pub fn new(pattern: &Pattern) -> Option<Self> {
        let grid = pattern.grid;
        let tiles = pattern.tiles();
        let regions = match pattern.cost {
            Cost::Pattern => Some(Arc::new(Regions::new(grid, tiles)?)),
            Cost::All => None,
        };
        let black = cells_where(grid.all(), |cell| grid.distance(cell, pattern.blank_home) % 2 == 1);
        let sets = Sets::new(grid.cells(), tiles);
        let shape = Shape::new(tiles);
        let first_column = cells_where(grid.all(), |cell| cell % grid.width() == 0);
        let sides_of_lines = sides_of_lines(grid);
        let mut nodes =
            Self { pattern: *pattern, shape, sets, regions, black, first_column, sides_of_lines, firsts: Vec::new() };
        let mut next = [0_u32; 2];
        for (rank, set) in nodes.sets.range(0..nodes.sets.count()).enumerate() {
            nodes.firsts.push(next);
            let counts = nodes.count_by_side(rank, set);
            // Slots number both sides' nodes together, so their sum must fit too.
            next[0].checked_add(next[1])?.checked_add(counts[0] + counts[1])?;
            next = [next[0] + counts[0], next[1] + counts[1]];
        }
        nodes.firsts.push(next);
        Some(nodes)
    }

    /// How many nodes one set has on each side.
    #[inline]
    fn count_by_side(&self, rank: usize, set: Cells) -> [u32; 2] {
        let Some(regions) = &self.regions else {
            let free = self.pattern.grid.all() & !set;
            return [(free & !self.black).count_ones(), (free & self.black).count_ones()];
        };
        let mut counts = [0; 2];
        counts[self.side(set, 0)] = regions.first(rank + 1) - regions.first(rank);
        counts
    }

    /// The sets with these ranks, each after its rank.
    #[inline(always)]
    pub fn ranked_sets(&self, ranks: &Range<usize>) -> impl Iterator<Item = (usize, Cells)> {
        ranks.clone().zip(self.sets.range(ranks.start as u64..ranks.end as u64))
    }

    /// The parity of the cost of every state with these cells. The goal is on side 0.
    #[inline]
    fn side(&self, set: Cells, blank: u8) -> usize {
        match self.pattern.cost {
            Cost::Pattern => ((set ^ self.pattern.homes) & self.black).count_ones() as usize % 2,
            Cost::All => (self.black >> blank & 1) as usize,
        }
    }

    #[inline(always)]
    pub fn rank(&self, set: Cells) -> usize {
        match &self.regions {
            Some(regions) => regions.rank(set),
            None => self.sets.rank(set) as usize,
        }
    }

    /// A node's number on its side.
    #[inline(always)]
    pub fn node(&self, set: Cells, blank: u8) -> u32 {
        let rank = self.rank(set);
        let side = self.side(set, blank);
        let earlier = match &self.regions {
            Some(regions) => regions.holding(rank, blank),
            None => {
                let same_colour = [!self.black, self.black][side];
                count_below(!set & same_colour, blank)
            }
        };
        self.firsts[rank][side] + earlier
    }

    /// The nodes of one side that belong to these sets.
    pub fn nodes_of(&self, sets: &Range<usize>, side: usize) -> Range<usize> {
        self.firsts[sets.start][side] as usize..self.firsts[sets.end][side] as usize
    }

    /// How many nodes of both sides come before the set with this rank.
    #[inline(always)]
    pub fn nodes_before(&self, rank: usize) -> usize {
        (self.firsts[rank][0] + self.firsts[rank][1]) as usize
    }

    /// The first slot of the set with this rank.
    #[inline(always)]
    pub fn first_slot(&self, rank: usize) -> usize {
        match self.pattern.blank {
            Blank::Compressed => rank,
            Blank::Region | Blank::Cell => self.nodes_before(rank),
        }
    }

    /// The slots that belong to these sets.
    #[inline(always)]
    pub fn slots_of(&self, sets: &Range<usize>) -> Range<usize> {
        self.first_slot(sets.start)..self.first_slot(sets.end)
    }

    /// The slots that belong to the set with this rank.
    #[inline(always)]
    pub fn slots_of_set(&self, rank: usize) -> Range<usize> {
        self.slots_of(&(rank..rank + 1))
    }

    /// The ranks of all sets.
    pub fn all_sets(&self) -> Range<usize> {
        0..self.sets.count() as usize
    }

    /// The slot for the set with this rank and the blank on a free cell.
    #[inline(always)]
    pub fn slot(&self, rank: usize, set: Cells, blank: u8) -> usize {
        let earlier = match (self.pattern.blank, &self.regions) {
            (Blank::Compressed, _) => 0,
            (Blank::Region | Blank::Cell, Some(regions)) => regions.holding(rank, blank),
            (Blank::Region | Blank::Cell, None) => count_below(!set, blank),
        };
        self.first_slot(rank) + earlier as usize
    }

    /// The set that each slot belongs to, from `first` on.
    pub fn sets_of_slots(&self, first: usize) -> impl Iterator<Item = Cells> {
        let start = match self.pattern.blank {
            Blank::Compressed => first,
            Blank::Region | Blank::Cell => {
                self.firsts.partition_point(|before| (before[0] + before[1]) as usize <= first) - 1
            }
        };
        (start..).zip(self.sets.range(start as u64..self.sets.count())).flat_map(move |(rank, set)| {
            let slots = self.slots_of_set(rank);
            std::iter::repeat_n(set, slots.end - slots.start.max(first))
        })
    }

    /// How many entries one of a slot's values stands for, if the blank reaches `cells`.
    pub fn weight(&self, cells: Cells) -> u8 {
        if self.pattern.blank == Blank::Cell { cells.count_ones() as u8 } else { 1 }
    }

    /// The cells that the blank reaches at no cost.
    pub fn reach(&self, set: Cells, blank: u8) -> Cells {
        match self.pattern.cost {
            Cost::Pattern => self.pattern.grid.region(set, blank),
            Cost::All => 1 << blank,
        }
    }

    /// A bound on the Manhattan distance: each line must be crossed by the tiles that one side has too many.
    #[inline(always)]
    pub fn fewest_moves(&self, set: Cells) -> u32 {
        let mut crossings = 0;
        for side in &self.sides_of_lines {
            crossings += (set & side).count_ones().abs_diff((self.pattern.homes & side).count_ones());
        }
        crossings
    }

    /// Cuts the sets into at least `parts` ranges of at most so many.
    pub fn cut(&self, parts: usize, most: usize) -> Vec<Range<usize>> {
        let count = self.all_sets().end;
        let size = (count / parts).clamp(1, most);
        (0..count).step_by(size).map(|start| start..count.min(start + size)).collect()
    }

    /// Finds the edges of some ranges of sets, which threads will take one at a time.
    pub fn parts(&self, ranges: &[Range<usize>], kernel: Kernel) -> Vec<Part> {
        parallel::map(ranges.len(), &|part| kernel.run(FindEdges { nodes: self, sets: ranges[part].clone() }))
    }

    /// The goal's node, if it is one of these sets': its number among theirs on side 0.
    pub fn goal_among(&self, sets: &Range<usize>) -> Option<usize> {
        let goal = self.node(self.pattern.homes, self.pattern.blank_home) as usize;
        let own = self.nodes_of(sets, 0);
        own.contains(&goal).then(|| goal - own.start)
    }

    #[inline(always)]
    fn part(&self, sets: Range<usize>) -> Part {
        let first_slot = self.first_slot(sets.start);
        let mut sides: [Side; 2] = Default::default();
        for (rank, set) in self.ranked_sets(&sets) {
            let first_level = self.fewest_moves(set) as u8;
            let mut free = self.pattern.grid.all() & !set;
            while let Some(blank) = cells_of(free).next() {
                let reach = self.reach(set, blank);
                let side = &mut sides[self.side(set, blank)];
                let before = side.edges.len();
                self.push_edges(set, reach, &mut side.edges);
                side.nodes.push(Node {
                    slot: (self.slot(rank, set, blank) - first_slot) as u32,
                    edges: (side.edges.len() - before) as u8,
                    weight: self.weight(reach),
                    first_level,
                });
                free &= !reach;
            }
        }
        for side in &mut sides {
            side.nodes.shrink_to_fit();
            side.edges.shrink_to_fit();
        }
        Part { sets, sides }
    }

    /// Adds the edges of the node whose blank has this `reach`. Sideways moves keep the order, and
    /// listing them first spares the search many wrongly guessed branches.
    #[inline(always)]
    fn push_edges(&self, set: Cells, reach: Cells, edges: &mut Vec<Edge>) {
        let grid = self.pattern.grid;
        // The moves of other tiles. A region has none that leave it.
        for cell in cells_of(grid.around(reach) & !reach & !set) {
            edges.push(Edge { neighbour: self.node(set, cell), shift: Shift::NONE });
        }
        let width = grid.width();
        let has_left = !self.first_column;
        // Each step, with the tiles that can take it.
        let steps = [
            (-1, set & has_left & (reach << 1)),
            (1, set & ((reach & has_left) >> 1)),
            (-(width as i8), set & (reach << width)),
            (width as i8, set & (reach >> width)),
        ];
        for (step, movable) in steps {
            for from in cells_of(movable) {
                let to = from.wrapping_add_signed(step);
                let moved = set ^ (1 << from | 1 << to);
                let shift = Shift::new(count_below(set, from) as usize, count_below(moved, to) as usize);
                edges.push(Edge { neighbour: self.node(moved, from), shift });
            }
        }
    }
}

/// For each line between two rows or two columns, the cells on one side of it.
fn sides_of_lines(grid: Grid) -> Vec<Cells> {
    let mut sides = Vec::new();
    for row in 1..grid.height() {
        sides.push(cells_where(grid.all(), |cell| cell / grid.width() < row));
    }
    for column in 1..grid.width() {
        sides.push(cells_where(grid.all(), |cell| cell % grid.width() < column));
    }
    sides
}

/// The finding of one part's edges.
struct FindEdges<'a> {
    nodes: &'a Nodes,
    sets: Range<usize>,
}

impl Work for FindEdges<'_> {
    type Output = Part;

    #[inline(always)]
    fn run(self, _: impl Vectors) -> Part {
        self.nodes.part(self.sets)
    }
}

/// The nodes of some consecutive sets.
pub struct Part {
    pub sets: Range<usize>,
    pub sides: [Side; 2],
}

/// A part's nodes of one side.
#[derive(Default)]
pub struct Side {
    pub nodes: Vec<Node>,
    /// Each node's in turn.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy)]
pub struct Node {
    /// Counted from the part's first.
    pub slot: u32,
    /// How many edges it has.
    pub edges: u8,
    /// How many entries each of its orders stands for.
    pub weight: u8,
    /// No earlier level reaches it.
    pub first_level: u8,
}

/// A move to a node of the other side.
#[derive(Clone, Copy, Default)]
#[repr(C, packed)]
pub struct Edge {
    pub neighbour: u32,
    pub shift: Shift,
}
