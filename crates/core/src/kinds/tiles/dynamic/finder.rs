//! Finds the conflicts of a board, or those that one tile is in after a move, without trying every group.
//!
//! There is a section of [`Lists`] for each move, with the conflicts that the tile can be in after it.

use super::combine::Combine;
use super::conflicts::{Conflict, ConflictSet};
use super::edges::Edge;
use super::lists::{Found, List, Lists};
use super::placements::{Placements, placement, placement_count, placements_of};
use crate::error::ensure_sound;
use crate::kinds::tiles::grid::{DIRECTIONS, Direction, cells_of, contains};
use crate::kinds::tiles::moves::Move;
use crate::kinds::tiles::puzzle::{Board, Puzzle};
use crate::{Result, Table};

/// A database has fewer conflicts, so that 32 bits number the rows of its lists.
const TOO_MANY_CONFLICTS: usize = 1 << 28;

/// All the conflicts of a database.
#[derive(Debug)]
pub(in crate::kinds::tiles) struct Finder {
    pub combine: Combine,
    pub keeps_blank: bool,
    cells: usize,
    /// The tile of each placement.
    tiles: Vec<u8>,
    /// For each placement, the conflicts whose lowest tile it places.
    by_lowest: Lists,
    /// For each placement; if the blank is kept, for each way that it may have gone from there.
    by_move: Lists,
}

impl Finder {
    pub fn new(puzzle: &Puzzle, combine: Combine, keeps_blank: bool, tables: &[Table]) -> Result<Self> {
        let mut conflicts = Vec::new();
        for (size, table) in (ConflictSet::SMALLEST..).zip(tables) {
            conflicts.extend(ConflictSet { puzzle: puzzle.clone(), size, keeps_blank }.read(table)?);
        }
        ensure_sound!(conflicts.len() < TOO_MANY_CONFLICTS, "it has {} conflicts", conflicts.len());

        let cells = puzzle.grid().cells();
        let mut by_placement = vec![Vec::new(); placement_count(cells)];
        for conflict in &conflicts {
            for own in placements_of(cells, conflict) {
                by_placement[own].push(conflict);
            }
        }
        Ok(Self {
            combine,
            keeps_blank,
            cells,
            tiles: (0..placement_count(cells)).map(|placement| (placement / cells + 1) as u8).collect(),
            by_lowest: list_by_lowest(cells, &by_placement),
            by_move: list_by_move(puzzle, keeps_blank, &by_placement),
        })
    }

    /// The tiles of each of a board's conflicts, and their moves beyond Manhattan distance.
    pub fn conflicts(&self, board: &Board) -> Vec<(Vec<u8>, u32)> {
        let mut edges = Vec::new();
        self.find_all(board, &Placements::new(board), &mut edges);
        edges.iter().map(|edge| (cells_of(edge.tiles).collect(), 2 * edge.weight)).collect()
    }

    /// Adds all of a board's conflicts to `edges`.
    pub(super) fn find_all(&self, board: &Board, placements: &Placements, edges: &mut Vec<Edge>) {
        for (cell, &tile) in (0..).zip(board.tiles()) {
            if tile == 0 {
                continue;
            }
            self.by_lowest.each_list(placement(self.cells, tile, cell), placements, |list| {
                self.by_lowest.each_conflict(list, placements, |found| {
                    if contains(self.by_lowest.blanks(found), board.blank()) {
                        edges.push(self.edge(tile, found));
                    }
                });
            });
        }
    }

    /// Adds to `lists` those that may hold a conflict of a move's tile, and starts to load them.
    #[inline(always)]
    pub(super) fn prepare(&self, step: Move, placements: &Placements, lists: &mut Vec<List>) {
        let own = placement(self.cells, step.tile, step.to);
        let section = if self.keeps_blank { DIRECTIONS * own + step.direction } else { own };
        self.by_move.each_list(section, placements, |list| {
            self.by_move.prefetch(list);
            lists.push(list);
        });
    }

    /// Adds to `edges` the conflicts that `tile` is in, given the lists of its move.
    #[inline(always)]
    pub(super) fn find(&self, tile: u8, lists: &[List], placements: &Placements, edges: &mut Vec<Edge>) {
        for &list in lists {
            self.by_move.each_conflict(list, placements, |found| edges.push(self.edge(tile, found)));
        }
    }

    /// The edge of a conflict that was found in a section of `tile`.
    #[inline(always)]
    fn edge(&self, tile: u8, found: Found) -> Edge {
        let mut tiles = 1 << tile;
        for &other in &found.others {
            tiles |= 1 << self.tiles[usize::from(other)];
        }
        Edge { tiles, weight: found.weight.into() }
    }
}

fn list_by_lowest(cells: usize, by_placement: &[Vec<&Conflict>]) -> Lists {
    let mut lists = Lists::with_blanks(cells);
    for (own, conflicts) in by_placement.iter().enumerate() {
        let mut section = conflicts.clone();
        section.retain(|conflict| placements_of(cells, conflict).next() == Some(own));
        lists.push_section(own, &section);
    }
    lists
}

fn list_by_move(puzzle: &Puzzle, keeps_blank: bool, by_placement: &[Vec<&Conflict>]) -> Lists {
    let cells = puzzle.grid().cells();
    let mut lists = Lists::new(cells);
    for (own, conflicts) in by_placement.iter().enumerate() {
        if !keeps_blank {
            lists.push_section(own, conflicts);
            continue;
        }
        let cell = (own % cells) as u8;
        for direction in Direction::ALL {
            let mut section = Vec::new();
            if let Some(blank) = puzzle.neighbour(cell, direction) {
                section.extend(conflicts.iter().filter(|conflict| contains(conflict.blanks, blank)));
            }
            lists.push_section(own, &section);
        }
    }
    lists
}
