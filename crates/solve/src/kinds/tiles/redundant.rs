//! Sequences of the blank's moves that no search needs.
//!
//! A sequence is redundant if an earlier one (shorter, or as long and first in dictionary order)
//! moves the tiles the same way and stays within its bounding box, and so can be made wherever it
//! can. The first optimal solution in dictionary order holds no such sequence, on any board.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::OnceLock;

use crate::ida::Automaton;

/// The longest sequences that an automaton knows, and the nodes from which it repays its making.
const TIERS: [(usize, u64); 3] = [(8, 0), (12, 1 << 18), (14, 1 << 22)];

/// Forbids only a move that undoes the last.
pub(super) fn reversals() -> &'static Automaton {
    static AUTOMATON: OnceLock<Automaton> = OnceLock::new();
    AUTOMATON.get_or_init(|| automaton(2, 2, 2))
}

/// The best automaton for a search of this size of board that has expanded so many nodes.
pub(super) fn worthwhile(width: usize, height: usize, expanded: u64) -> &'static Automaton {
    static AUTOMATA: [[[OnceLock<Automaton>; TIERS.len()]; 9]; 9] =
        [const { [const { [const { OnceLock::new() }; TIERS.len()] }; 9] }; 9];
    let tier = TIERS.iter().rposition(|&(_, nodes)| nodes <= expanded).unwrap_or(0);
    AUTOMATA[width][height][tier].get_or_init(|| automaton(width, height, TIERS[tier].0))
}

/// The side of a board on which the blank, from the middle, reaches no edge.
const SIDE: usize = 32;
const MIDDLE: usize = SIDE * SIDE / 2 + SIDE / 2;
const STRIDES: [isize; 4] = [-(SIDE as isize), -1, 1, SIDE as isize];

/// The rows and the columns that the blank has been in, a bit each.
type Extent = u64;

fn extent(cell: usize) -> Extent {
    1 << (cell / SIDE) | 1 << (SIDE + cell % SIDE)
}

fn automaton(width: usize, height: usize, longest: usize) -> Automaton {
    forbidding(&sequences(width, height, longest))
}

fn forbidding(sequences: &[Vec<u8>]) -> Automaton {
    Automaton::new(4, sequences.iter().map(Vec::as_slice))
}

/// Finds the redundant sequences of each length in turn, among those that fit on the board and
/// hold no shorter one.
fn sequences(width: usize, height: usize, longest: usize) -> Vec<Vec<u8>> {
    let mut finder = Finder {
        size: [height as u32, width as u32],
        tiles: (0..(SIDE * SIDE) as u16).collect(),
        path: Vec::new(),
        earlier: HashMap::from_iter([(0, extent(MIDDLE))]),
        redundant: Vec::new(),
    };
    for length in 1..=longest {
        finder.extend(&forbidding(&finder.redundant), length, Automaton::START, MIDDLE, 0, extent(MIDDLE));
    }
    finder.redundant
}

struct Finder {
    size: [u32; 2],
    /// The cell that each cell's tile came from.
    tiles: Vec<u16>,
    path: Vec<u8>,
    /// The extent of each sequence that was kept, under its effect or else the next free key.
    earlier: HashMap<u64, Extent, BuildHasherDefault<Unchanged>>,
    redundant: Vec<Vec<u8>>,
}

impl Finder {
    fn extend(&mut self, known: &Automaton, length: usize, state: u32, blank: usize, effect: u64, reach: Extent) {
        if self.path.len() == length {
            return self.file(effect, reach);
        }
        for step in (0..4).filter(|step| known.allowed(state) >> step & 1 == 1) {
            let from = blank.wrapping_add_signed(STRIDES[usize::from(step)]);
            let (tile, gap, reach) = (self.tiles[from], self.tiles[blank], reach | extent(from));
            if (reach as u32).count_ones() > self.size[0] || (reach >> SIDE).count_ones() > self.size[1] {
                continue;
            }
            let effect = effect ^ mark(tile, from) ^ mark(tile, blank) ^ mark(gap, from) ^ mark(gap, blank);
            self.tiles.swap(blank, from);
            self.path.push(step);
            self.extend(known, length, known.after(state, step), from, effect, reach);
            self.path.pop();
            self.tiles.swap(blank, from);
        }
    }

    fn file(&mut self, mut effect: u64, reach: Extent) {
        while let Some(other) = self.earlier.get(&effect) {
            if other & !reach == 0 {
                return self.redundant.push(self.path.clone());
            }
            effect = effect.wrapping_add(1);
        }
        self.earlier.insert(effect, reach);
    }
}

/// Bits that stand for a tile on a cell. They are fixed, and a test shows that they mislead nowhere.
fn mark(tile: u16, cell: usize) -> u64 {
    let stir = |bits: u64, _| (bits ^ bits >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (0..3).fold(u64::from(tile) << 16 | cell as u64, stir)
}

/// Hashes keys that are hashes already.
#[derive(Default)]
struct Unchanged(u64);

impl Hasher for Unchanged {
    fn finish(&self) -> u64 {
        self.0.rotate_left(32)
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |bits, &byte| bits.rotate_left(8) ^ u64::from(byte));
    }

    fn write_u64(&mut self, bits: u64) {
        self.0 = bits;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    /// Where a sequence leaves each tile that it displaces, and its extent.
    fn replay(sequence: &[u8]) -> (Vec<(u16, u16)>, Extent) {
        let (mut tiles, mut blank, mut reach) = (BTreeMap::new(), MIDDLE as u16, extent(MIDDLE));
        for &step in sequence {
            let from = blank.wrapping_add_signed(STRIDES[usize::from(step)] as i16);
            let moved = tiles.insert(from, MIDDLE as u16).unwrap_or(from);
            tiles.insert(blank, moved);
            (blank, reach) = (from, reach | extent(from.into()));
        }
        (tiles.into_iter().filter(|(cell, tile)| cell != tile).collect(), reach)
    }

    /// A smaller board files some of the same keys, so the largest stands for all.
    #[test]
    fn every_redundant_sequence_has_an_earlier_twin_within_its_extent() {
        let redundant = sequences(8, 8, TIERS[TIERS.len() - 1].0);
        assert!(redundant.len() > 10_000);
        let mut unproved: HashMap<_, Vec<_>> = HashMap::new();
        for sequence in &redundant {
            let (effect, reach) = replay(sequence);
            unproved.entry(effect).or_default().push((sequence, reach));
        }
        let (automaton, mut open) = (forbidding(&redundant), vec![(Vec::new(), Automaton::START)]);
        while let Some((twin, state)) = open.pop() {
            let (effect, within) = replay(&twin);
            if let Some(sequences) = unproved.get_mut(&effect) {
                sequences.retain(|&(sequence, reach)| {
                    within & !reach != 0 || (twin.len(), &twin) >= (sequence.len(), sequence)
                });
            }
            let steps = (0..4).filter(|step| twin.len() < 14 && automaton.allowed(state) >> step & 1 == 1);
            open.extend(steps.map(|step| ([&twin[..], &[step]].concat(), automaton.after(state, step))));
        }
        assert_eq!(unproved.values().flatten().next(), None);
    }
}
