//! What a node holds, and which lookups make a child's estimate.
//!
//! A *view* is one group of one sum. A node has each view's *value*: where only the group's moves count, half of its cost
//! beyond its tiles' Manhattan distance; and otherwise its cost. So a move of a tile changes one value of an additive sum.

use pdbforge_core::Id;
use pdbforge_core::format::Encoding;
use pdbforge_core::tiles::{Blank, Cost, Group, Heuristic, Mapping, Puzzle, Tracker};

use crate::fields::{Field, Fields};
use crate::program::{MOVES_LEFT_BITS, TAG_BITS};
use crate::stack::Root;

/// No board's Manhattan distance has more bits.
const MANHATTAN_BITS: u32 = 10;

pub struct Plan<'a> {
    /// It stands for all that the program depends on.
    pub id: Id,
    pub puzzle: &'a Puzzle,
    pub views: Vec<View<'a>>,
    pub sums: Vec<Sum>,
    pub shapes: Vec<Shape>,
    /// The bits of a cell.
    pub cell_bits: u32,
    /// The cell of each tile from 1 on. These fill the first words alone.
    pub cells: Vec<Field>,
    pub blank: Field,
    pub manhattan: Field,
    pub moves_left: Field,
    pub state: Field,
    pub tag: Field,
    pub columns: usize,
}

pub struct View<'a> {
    pub group: &'a Group,
    pub shape: usize,
    pub value: Field,
}

pub struct Sum {
    pub views: std::ops::Range<usize>,
    /// Whether it is the board's Manhattan distance plus twice the values. Otherwise it is the sum of the values.
    pub is_additive: bool,
}

/// What the text of a lookup depends on. Views of one shape share that text, so their threads do not diverge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    pub tiles: usize,
    pub mapping: Mapping,
    pub blank: Blank,
    pub cost: Cost,
    pub encoding: Encoding,
    pub entries: u64,
}

impl<'a> Plan<'a> {
    pub fn new(heuristic: &'a Heuristic) -> Result<Self, String> {
        if heuristic.groups().is_empty() {
            return Err("the GPU serves static databases, and this one is dynamic".to_owned());
        }
        let puzzle = heuristic.puzzle();
        let cell_count = puzzle.grid().cells();
        let cell_bits = cell_count.next_power_of_two().ilog2();
        let mut fields = Fields::default();
        let cells = (1..cell_count).map(|_| fields.add(cell_bits)).collect();
        fields.close_words();
        let [state, tag, manhattan, moves_left, blank] =
            [u32::BITS, TAG_BITS, MANHATTAN_BITS, MOVES_LEFT_BITS, cell_bits].map(|bits| fields.add(bits));

        let mut views = Vec::new();
        let mut sums = Vec::new();
        let mut shapes = Vec::new();
        let mut key = format!("{puzzle:?}");
        for groups in heuristic.sums() {
            let first = views.len();
            for group in groups {
                let (table, order) = group.parts();
                let (stored, pattern, _) = table.parts();
                let encoding = stored.header().encoding;
                let (mapping, blank, cost) = (pattern.mapping, pattern.blank, pattern.cost);
                let own = Shape { tiles: order.len(), mapping, blank, cost, encoding, entries: stored.entries() };
                let shape = shapes.iter().position(|&known| known == own).unwrap_or(shapes.len());
                shapes.extend(Some(own).filter(|_| shape == shapes.len()));
                views.push(View { group, shape, value: fields.add(value_bits(&own, stored.histogram().len())) });
                let turned: Vec<u8> = (0..cell_count as u8).map(|cell| group.turn(cell)).collect();
                key += &format!("{} {order:?} {turned:?}", stored.id());
            }
            let additive = views[first..].iter().filter(|view| shapes[view.shape].cost == Cost::Pattern).count();
            if additive != 0 && additive != groups.len() {
                return Err("the GPU serves no partition whose groups count different moves".to_owned());
            }
            sums.push(Sum { views: first..views.len(), is_additive: additive == groups.len() });
            key += ";";
        }
        let id = Id::of(key.as_bytes());
        let columns = fields.columns();
        Ok(Self {
            id,
            puzzle,
            views,
            sums,
            shapes,
            cell_bits,
            cells,
            blank,
            manhattan,
            moves_left,
            state,
            tag,
            columns,
        })
    }

    /// The word and the lowest bit that a view's key has for its table's tile with this number.
    pub fn key_field(&self, tile: usize) -> Field {
        let per_word = (u32::BITS / self.cell_bits) as usize;
        Field { word: tile / per_word, shift: (tile % per_word) as u32 * self.cell_bits, bits: self.cell_bits }
    }

    /// Fills in a root's node.
    pub fn pack(&self, tracker: &Tracker<'_>, root: &Root, node: &mut [u32]) {
        let board = tracker.board();
        let mut distances = [0; pdbforge_core::tiles::MAX_CELLS];
        for (cell, &tile) in (0..).zip(board.tiles()).filter(|&(_, &tile)| tile != 0) {
            self.cells[usize::from(tile) - 1].put(node, cell.into());
            distances[usize::from(tile)] = u32::from(self.puzzle.distance(tile, cell));
        }
        self.blank.put(node, board.blank().into());
        self.manhattan.put(node, distances.iter().sum());
        self.moves_left.put(node, root.moves_left);
        self.state.put(node, root.state);
        self.tag.put(node, root.subtree);
        for (sum_number, sum) in self.sums.iter().enumerate() {
            for (group_number, view) in self.views[sum.views.clone()].iter().enumerate() {
                let cost = tracker.cost_of_group(sum_number, group_number);
                let manhattan: u32 = view.group.tiles().iter().map(|&tile| distances[usize::from(tile)]).sum();
                view.value.put(node, if sum.is_additive { cost.saturating_sub(manhattan) / 2 } else { cost });
            }
        }
    }
}

/// The bits of a value, in a table that has so many different costs.
fn value_bits(shape: &Shape, costs: usize) -> u32 {
    let largest = if shape.cost == Cost::Pattern { costs / 2 } else { costs };
    let bits = largest.max(1).ilog2() + 1;
    if shape.encoding == Encoding::Nibble { 4 } else { bits }
}
