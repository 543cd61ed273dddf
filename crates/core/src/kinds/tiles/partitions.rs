//! Statically partitioned databases: the largest of some sums of table lookups (paper, 2.4).

use std::sync::Arc;

use super::entries::SharedRegions;
use super::grid::MAX_CELLS;
use super::group::Group;
use super::layout::PartitionLayout;
use super::pattern::Cost;
use super::puzzle::{Board, Puzzle};
use super::table::PatternTable;
use crate::{Result, Table};

/// Groups whose values add up: a partition or its mirror image.
#[derive(Debug)]
pub(crate) struct Sum {
    pub groups: Vec<Group>,
    /// The tiles in no group, which add their Manhattan distance.
    pub loose: Vec<u8>,
    /// The number of its partition's first group.
    first_group: usize,
}

impl Sum {
    fn new(puzzle: &Puzzle, groups: Vec<Group>, first_group: usize) -> Self {
        let is_additive = groups.iter().all(|group| group.entries().pattern.cost == Cost::Pattern);
        let mut loose = Vec::new();
        for tile in 1..puzzle.grid().cells() as u8 {
            let is_grouped = groups.iter().any(|group| group.tiles().contains(&tile));
            if is_additive && !is_grouped {
                loose.push(tile);
            }
        }
        Self { groups, loose, first_group }
    }

    /// The sum, given the cell of every tile.
    #[inline]
    fn value(&self, puzzle: &Puzzle, cells: &[u8; MAX_CELLS]) -> u32 {
        // A solvable board's patterns all have solutions.
        let costs: u32 = self.groups.iter().map(|group| group.cost_on(cells).unwrap_or(0)).sum();
        costs + self.loose_distance(puzzle, cells)
    }

    /// The loose tiles' Manhattan distance, given the cell of every tile.
    #[inline]
    pub fn loose_distance(&self, puzzle: &Puzzle, cells: &[u8; MAX_CELLS]) -> u32 {
        self.loose.iter().map(|&tile| u32::from(puzzle.distance(tile, cells[usize::from(tile)]))).sum()
    }
}

/// A database's groups, and the sums whose largest is its estimate.
#[derive(Debug)]
pub(crate) struct Partitions {
    /// Every group that the spec lists.
    pub groups: Vec<Group>,
    pub sums: Vec<Sum>,
}

impl Partitions {
    pub fn new(puzzle: &Puzzle, layouts: &[PartitionLayout], tables: &[Table]) -> Result<Self> {
        let mut groups: Vec<Group> = Vec::new();
        let mut sums = Vec::new();
        let mut regions = SharedRegions::default();
        for partition in layouts {
            let first = groups.len();
            for layout in &partition.groups {
                let stored = &tables[groups.len()];
                let table = match groups.iter().find(|earlier| earlier.entries().table.id() == stored.id()) {
                    Some(earlier) => earlier.table.clone(),
                    None => Arc::new(PatternTable::sharing(stored.clone(), &mut regions)?),
                };
                groups.push(Group::new(puzzle, layout, table));
            }
            let own = &groups[first..];
            sums.push(Sum::new(puzzle, own.to_vec(), first));
            if partition.reflect {
                let reflected = own.iter().map(|group| group.reflected(puzzle)).collect();
                sums.push(Sum::new(puzzle, reflected, first));
            }
        }
        Ok(Self { groups, sums })
    }

    pub fn without_groups(puzzle: &Puzzle) -> Self {
        Self { groups: Vec::new(), sums: vec![Sum::new(puzzle, Vec::new(), 0)] }
    }

    pub fn estimate(&self, puzzle: &Puzzle, board: &Board) -> u32 {
        let cells = board.cells();
        self.sums.iter().map(|sum| sum.value(puzzle, &cells)).max().unwrap_or(0)
    }

    /// The groups of the first sum that gives the estimate, each with its cost.
    pub fn largest_sum(&self, puzzle: &Puzzle, board: &Board) -> Vec<(&Group, u32)> {
        let cells = board.cells();
        let Some(sum) = first_largest(&self.sums, puzzle, &cells) else { return Vec::new() };
        sum.groups.iter().map(|group| (group, group.cost_on(&cells).unwrap_or(0))).collect()
    }

    /// Fills in each group's term of its partition's largest sum.
    pub fn group_values(&self, puzzle: &Puzzle, board: &Board, values: &mut [u32]) {
        let cells = board.cells();
        let partitions = self.sums.chunk_by(|one, next| one.first_group == next.first_group);
        for sum in partitions.filter_map(|sums| first_largest(sums, puzzle, &cells)) {
            for (value, group) in values[sum.first_group..].iter_mut().zip(&sum.groups) {
                *value = group.cost_on(&cells).unwrap_or(0);
            }
        }
    }

    pub fn is_consistent(&self) -> bool {
        self.groups.iter().all(|group| group.entries().pattern.is_consistent())
    }
}

fn first_largest<'a>(sums: &'a [Sum], puzzle: &Puzzle, cells: &[u8; MAX_CELLS]) -> Option<&'a Sum> {
    if let [only] = sums {
        return Some(only);
    }
    sums.iter().rev().max_by_key(|sum| sum.value(puzzle, cells))
}
