//! The nodes that wait to be expanded, with a column for each of their words.

use std::cmp::Reverse;
use std::ops::Range;

use super::column::{BATCH, LENGTH};

/// The column of the blank's cell, and above its [`CELL_BITS`] the moves left.
pub const PLACE: usize = 0;
pub const CELL_BITS: u32 = 8;
/// That of the moves which are still to be tried, a bit each, and above those [`MOVE_BITS`] the automaton's state.
pub const STATE: usize = 1;
pub const MOVE_BITS: u32 = 4;
pub const TAG: usize = 2;
/// The words of all keys come next, and last each view's cost.
pub const FIRST_KEY: usize = 3;

#[derive(Debug)]
pub struct Stack {
    pub columns: Vec<Vec<u32>>,
    pub length: usize,
}

impl Stack {
    pub fn new(columns: usize) -> Self {
        Self { columns: vec![Vec::new(); columns], length: 0 }
    }

    /// Makes room for a batch more.
    pub fn make_room(&mut self) {
        let wanted = self.length + LENGTH;
        if self.columns[PLACE].len() < wanted {
            for column in &mut self.columns {
                column.resize(2 * wanted, 0);
            }
        }
    }

    pub fn push(&mut self, words: impl Iterator<Item = u32>) {
        self.make_room();
        for (column, word) in self.columns.iter_mut().zip(words) {
            column[self.length] = word;
        }
        self.length += 1;
    }

    /// Adds at most a batch of another stack's nodes.
    pub fn append(&mut self, other: &Self, nodes: Range<usize>) {
        self.make_room();
        for (column, source) in self.columns.iter_mut().zip(&other.columns) {
            column[self.length..][..nodes.len()].copy_from_slice(&source[nodes.clone()]);
        }
        self.length += nodes.len();
    }

    /// Has just these nodes of another stack.
    pub fn gather(&mut self, other: &Self, nodes: &[u32]) {
        self.length = nodes.len();
        self.make_room();
        for (column, source) in self.columns.iter_mut().zip(&other.columns) {
            for (word, &node) in column.iter_mut().zip(nodes) {
                *word = source[node as usize];
            }
        }
    }

    /// Sorts the nodes so that the lowest tags are on top, unless the top batch has one as low as any.
    pub fn raise_low_tags(&mut self) {
        let tags = &self.columns[TAG][..self.length];
        let (buried, top) = tags.split_at(self.length.saturating_sub(BATCH));
        if buried.is_empty() || buried.iter().min() >= top.iter().min() {
            return;
        }
        let mut order: Vec<usize> = (0..self.length).collect();
        order.sort_by_key(|&node| Reverse(tags[node]));
        let mut unsorted = Vec::new();
        for column in &mut self.columns {
            unsorted.clear();
            unsorted.extend_from_slice(&column[..self.length]);
            for (word, &node) in column.iter_mut().zip(&order) {
                *word = unsorted[node];
            }
        }
    }

    /// Drops the nodes whose tags are `limit` or more.
    pub fn keep_tags_below(&mut self, limit: u32) {
        let mut kept = 0;
        for node in 0..self.length {
            if self.columns[TAG][node] < limit {
                for column in &mut self.columns {
                    column[kept] = column[node];
                }
                kept += 1;
            }
        }
        self.length = kept;
    }
}
