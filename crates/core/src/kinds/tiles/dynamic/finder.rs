//! Finds the conflicts that one tile of a board is in, without trying every group.
//!
//! A *placement* is a tile on a cell, and a board is a set of placements. There is a *file* for each
//! move, with the conflicts that the tile can be in after it. Within a file a conflict is listed
//! under an *anchor*: the one of its other placements that is commonest there. One AND of two bit
//! sets gives the few anchors that a board has.

use super::{Combine, Conflict, ConflictSet, Edge};
use crate::error::ensure_sound;
use crate::kinds::tiles::grid::{Cells, Direction, MAX_CELLS, cells_of};
use crate::kinds::tiles::puzzle::{Board, Puzzle};
use crate::kinds::tiles::tracker::Move;
use crate::memory::prefetch;
use crate::{Result, Table};

/// The placements of a board, as bits and as bytes.
#[derive(Clone, Debug)]
pub(super) struct Placements {
    cells: usize,
    bits: [u64; MAX_CELLS],
    bytes: Box<[u8; MAX_CELLS * MAX_CELLS]>,
}

impl Placements {
    pub fn new(board: &Board) -> Self {
        let mut placements = Self { cells: board.tiles().len(), bits: [0; MAX_CELLS], bytes: Box::new([0; _]) };
        (0..)
            .zip(board.tiles())
            .filter(|&(_, &tile)| tile != 0)
            .for_each(|(cell, &tile)| placements.toggle(tile, cell));
        placements
    }

    #[inline(always)]
    pub fn toggle(&mut self, tile: u8, cell: u8) {
        let placement = placement(self.cells, tile, cell) % self.bytes.len();
        self.bits[placement / 64] ^= 1 << (placement % 64);
        self.bytes[placement] ^= 1;
    }
}

#[inline(always)]
fn placement(cells: usize, tile: u8, cell: u8) -> usize {
    usize::from(tile - 1) * cells + usize::from(cell)
}

/// The conflicts that are tested at once.
const ROW: usize = 8;

/// Some conflicts of one anchor, which stands in for any placement that one does not have.
#[derive(Clone, Copy, Debug)]
struct Row {
    thirds: [u16; ROW],
    fourths: [u16; ROW],
    weights: [u8; ROW],
}

/// Files of conflicts.
#[derive(Debug)]
struct Files {
    /// The words in a set of placements.
    words: usize,
    /// For each file and word: its anchors, and the count of all anchors before those.
    anchors: Vec<u64>,
    anchors_before: Vec<u32>,
    /// Each anchor's first row.
    starts: Vec<u32>,
    rows: Vec<Row>,
    /// The blank's cells for each place in a row, if the file does not settle them.
    blanks: Vec<Cells>,
}

fn placements(cells: usize, conflict: &Conflict) -> impl Iterator<Item = usize> {
    let placed = conflict.tiles.into_iter().zip(conflict.cells).take_while(|&(tile, _)| tile != 0);
    placed.map(move |(tile, cell)| placement(cells, tile, cell))
}

impl Files {
    /// Each file is a placement, and some of the conflicts that have it.
    fn new<'a>(cells: usize, files: impl Iterator<Item = (usize, Vec<&'a Conflict>)>, with_blanks: bool) -> Self {
        let words = ((cells - 1) * cells).div_ceil(64);
        let (mut anchors, mut starts, mut rows, mut blanks) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (own, file) in files {
            let rest = |conflict| placements(cells, conflict).filter(|&other| other != own);
            let (mut counts, first) = (vec![0; 64 * words], anchors.len());
            anchors.resize(first + words, 0_u64);
            file.iter().flat_map(|conflict| rest(conflict)).for_each(|other| counts[other] += 1);
            let anchor = |conflict| rest(conflict).max_by_key(|&other| counts[other]).unwrap_or(own);
            let mut anchored: Vec<_> = file.iter().map(|&conflict| (anchor(conflict), conflict)).collect();
            anchored.sort_by_key(|&(anchor, _)| anchor);
            for list in anchored.chunk_by(|a, b| a.0 == b.0) {
                anchors[first + list[0].0 / 64] |= 1 << (list[0].0 % 64);
                starts.push(rows.len() as u32);
                for some in list.chunks(ROW) {
                    // No board has the placement that fills a row up.
                    let mut row = Row { thirds: [u16::MAX; ROW], fourths: [0; ROW], weights: [0; ROW] };
                    for (place, &(anchor, conflict)) in some.iter().enumerate() {
                        let mut further = rest(conflict).filter(|&other| other != anchor);
                        [row.thirds[place], row.fourths[place]] =
                            [(); 2].map(|()| further.next().unwrap_or(anchor) as u16);
                        row.weights[place] = conflict.weight;
                    }
                    rows.push(row);
                    if with_blanks {
                        blanks.extend((0..ROW).map(|place| some.get(place).map_or(0, |(_, conflict)| conflict.blanks)));
                    }
                }
            }
        }
        starts.push(rows.len() as u32);
        let before = |count: &mut u32, word: &u64| Some(std::mem::replace(count, *count + word.count_ones()));
        Self { words, anchors_before: anchors.iter().scan(0, before).collect(), anchors, starts, rows, blanks }
    }

    /// Gives `found` each list of a file whose anchor the board has.
    #[inline(always)]
    fn lists(&self, file: usize, board: &Placements, mut found: impl FnMut(List)) {
        let first = file * self.words;
        let anchors = &self.anchors[first..][..self.words];
        let with_hits = anchors
            .iter()
            .zip(&board.bits)
            .rev()
            .fold(0, |words, (anchors, bits)| words << 1 | u64::from(anchors & bits != 0));
        for word in cells_of(with_hits).map(usize::from) {
            for bit in cells_of(anchors[word] & board.bits[word % MAX_CELLS]) {
                let list =
                    (self.anchors_before[first + word] + (anchors[word] & ((1 << bit) - 1)).count_ones()) as usize;
                found(List {
                    anchor: 64 * word as u16 + u16::from(bit),
                    rows: [self.starts[list], self.starts[list + 1]],
                });
            }
        }
    }

    /// Gives `found` the place, the other placements and the weight of each conflict of a list
    /// that the board has.
    #[inline(always)]
    fn scan(&self, list: List, board: &Placements, mut found: impl FnMut(usize, [u16; 3], u8)) {
        let present = |placement: u16| board.bytes[usize::from(placement) % board.bytes.len()];
        let [start, end] = list.rows.map(|row| row as usize);
        for (number, row) in (start..).zip(&self.rows[start..end]) {
            for place in cells_of(row.thirds.iter().rev().fold(0, |hits, &third| 2 * hits + present(third)).into()) {
                let place = usize::from(place) % ROW;
                if present(row.fourths[place]) != 0 {
                    found(
                        number * ROW + place,
                        [list.anchor, row.thirds[place], row.fourths[place]],
                        row.weights[place],
                    );
                }
            }
        }
    }
}

/// The conflicts of one anchor in one file.
#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    anchor: u16,
    rows: [u32; 2],
}

#[derive(Debug)]
pub(in crate::kinds::tiles) struct Finder {
    pub combine: Combine,
    pub keeps_blank: bool,
    cells: usize,
    /// The tile of each placement.
    tiles: Vec<u8>,
    /// For each placement, the conflicts whose lowest tile it places.
    by_lowest: Files,
    /// For each placement; if the blank is kept, for each way that it may have gone from there.
    by_move: Files,
}

impl Finder {
    pub fn new(puzzle: &Puzzle, combine: Combine, keeps_blank: bool, tables: &[Table]) -> Result<Self> {
        let (cells, mut conflicts) = (puzzle.grid().cells(), Vec::new());
        for (size, table) in (2..).zip(tables) {
            conflicts.extend(ConflictSet { puzzle: puzzle.clone(), size, keeps_blank }.read(table)?);
        }
        ensure_sound!(conflicts.len() < 1 << 28, "it has {} conflicts", conflicts.len());
        let mut having = vec![Vec::new(); (cells - 1) * cells];
        for conflict in &conflicts {
            placements(cells, conflict).for_each(|own| having[own].push(conflict));
        }
        let file = |own: usize, keep: &dyn Fn(&Conflict) -> bool| {
            (own, having[own].iter().copied().filter(|conflict| keep(conflict)).collect())
        };
        let lowest = |own| file(own, &|conflict| placements(cells, conflict).next() == Some(own));
        let moved = |(own, direction)| {
            let blank = puzzle.neighbour((own % cells) as u8, direction).map_or(0, |blank| 1 << blank);
            file(own, &|conflict| !keeps_blank || conflict.blanks & blank != 0)
        };
        let directions = &Direction::ALL[..if keeps_blank { 4 } else { 1 }];
        let moves = (0..having.len()).flat_map(|own| directions.iter().map(move |&direction| (own, direction)));
        Ok(Self {
            combine,
            keeps_blank,
            cells,
            tiles: (0..having.len()).map(|placement| (placement / cells + 1) as u8).collect(),
            by_lowest: Files::new(cells, (0..having.len()).map(lowest), true),
            by_move: Files::new(cells, moves.map(moved), false),
        })
    }

    /// Adds all of a board's conflicts to `edges`.
    pub(super) fn find_all(&self, board: &Board, placements: &Placements, edges: &mut Vec<Edge>) {
        for (cell, &tile) in (0..).zip(board.tiles()).filter(|&(_, &tile)| tile != 0) {
            self.by_lowest.lists(placement(self.cells, tile, cell), placements, |list| {
                self.by_lowest.scan(list, placements, |place, others, weight| {
                    if self.by_lowest.blanks[place] >> board.blank() & 1 == 1 {
                        edges.push(self.edge(tile, others, weight));
                    }
                });
            });
        }
    }

    /// Adds to `lists` those that may hold a conflict of a move's tile, and starts to load them.
    #[inline(always)]
    pub(super) fn prepare(&self, step: Move, placements: &Placements, lists: &mut Vec<List>) {
        let own = placement(self.cells, step.tile, step.to);
        self.by_move.lists(if self.keeps_blank { 4 * own + step.direction } else { own }, placements, |list| {
            prefetch(&self.by_move.rows, list.rows[0] as usize);
            prefetch(&self.by_move.rows, list.rows[1] as usize - 1);
            lists.push(list);
        });
    }

    /// Adds to `edges` the conflicts that `tile` is in, given the lists of its move.
    #[inline(always)]
    pub(super) fn find(&self, tile: u8, lists: &[List], placements: &Placements, edges: &mut Vec<Edge>) {
        for &list in lists {
            self.by_move.scan(list, placements, |_, others, weight| edges.push(self.edge(tile, others, weight)));
        }
    }

    #[inline(always)]
    fn edge(&self, tile: u8, others: [u16; 3], weight: u8) -> Edge {
        let tiles = others.iter().fold(1 << tile, |tiles, &other| tiles | 1 << self.tiles[usize::from(other)]);
        Edge { tiles, weight: weight.into() }
    }
}
