//! Sequences of the blank's moves that no search needs.
//!
//! A sequence is redundant if an earlier one (shorter, or as long and first in dictionary order)
//! moves the tiles the same way and stays within its bounding box, and so can be made wherever it
//! can. The first optimal solution in dictionary order holds no such sequence, on any board.
//!
//! A search prunes sequences of up to 8, 12 or 14 moves, as it grows long enough to repay their automaton. One of 16 moves
//! would save a further 6% of the nodes, and take 8 s to make.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::ida::Automaton;
use crate::once::OncePerProcess;

/// The moves of the blank.
const MOVES: u8 = 4;
/// A board's width and height are each below this.
const SIZES: usize = 9;

/// One of the automata for a size of board.
struct Tier {
    /// The longest sequences that it knows.
    longest: usize,
    /// The count of expanded nodes from which it saves more time than it takes to build.
    from_nodes: u64,
}

const TIERS: [Tier; 3] = [
    Tier { longest: 8, from_nodes: 0 },
    Tier { longest: 12, from_nodes: 1 << 18 },
    Tier { longest: 14, from_nodes: 1 << 23 },
];

/// Forbids only a move that undoes the last.
pub(super) fn reversals() -> &'static Automaton {
    static AUTOMATON: OncePerProcess<Automaton> = OncePerProcess::new();
    AUTOMATON.get_or_init(|| automaton(2, 2, 2))
}

/// The best automaton for a search of this size of board that has expanded this many nodes.
pub(super) fn worthwhile(width: usize, height: usize, expanded: u64) -> &'static Automaton {
    static AUTOMATA: [[[OncePerProcess<Automaton>; TIERS.len()]; SIZES]; SIZES] =
        [const { [const { [const { OncePerProcess::new() }; TIERS.len()] }; SIZES] }; SIZES];
    let tier = TIERS.iter().rposition(|tier| tier.from_nodes <= expanded).unwrap_or(0);
    AUTOMATA[width][height][tier].get_or_init(|| automaton(width, height, TIERS[tier].longest))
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
    Automaton::new(MOVES.into(), sequences.iter().map(Vec::as_slice))
}

/// Finds the redundant sequences of each length in turn, among those that fit on the board and
/// hold no shorter one.
fn sequences(width: usize, height: usize, longest: usize) -> Vec<Vec<u8>> {
    let mut finder = Finder {
        width: width as u32,
        height: height as u32,
        tiles: (0..(SIDE * SIDE) as u16).collect(),
        path: Vec::new(),
        earlier: HashMap::from_iter([(0, extent(MIDDLE))]),
        redundant: Vec::new(),
    };
    for length in 1..=longest {
        let start = End { state: Automaton::START, blank: MIDDLE, effect: 0, reach: extent(MIDDLE) };
        finder.extend(&forbidding(&finder.redundant), length, start);
    }
    finder.redundant
}

/// Where a sequence leads.
#[derive(Clone, Copy)]
struct End {
    /// The automaton's state.
    state: u32,
    blank: usize,
    /// A hash of where the tiles are.
    effect: u64,
    reach: Extent,
}

struct Finder {
    width: u32,
    height: u32,
    /// The cell that each cell's tile came from.
    tiles: Vec<u16>,
    path: Vec<u8>,
    /// The extent of each sequence that was kept. Its key is its effect or, if that is taken, the next free number.
    earlier: HashMap<u64, Extent, BuildHasherDefault<Unchanged>>,
    redundant: Vec<Vec<u8>>,
}

impl Finder {
    /// Records every way to bring the path to this length that holds no `known` sequence.
    fn extend(&mut self, known: &Automaton, length: usize, end: End) {
        if self.path.len() == length {
            self.record(end.effect, end.reach);
            return;
        }
        let End { state, blank, effect, reach } = end;
        for step in (0..MOVES).filter(|step| known.allowed(state) >> step & 1 == 1) {
            let from = blank.wrapping_add_signed(STRIDES[usize::from(step)]);
            let reach = reach | extent(from);
            if !self.fits(reach) {
                continue;
            }
            let tile = self.tiles[from];
            let gap = self.tiles[blank];
            let effect = effect ^ mark(tile, from) ^ mark(tile, blank) ^ mark(gap, from) ^ mark(gap, blank);
            self.tiles.swap(blank, from);
            self.path.push(step);
            self.extend(known, length, End { state: known.after(state, step), blank: from, effect, reach });
            self.path.pop();
            self.tiles.swap(blank, from);
        }
    }

    fn fits(&self, reach: Extent) -> bool {
        let rows = (reach as u32).count_ones();
        let columns = (reach >> SIDE).count_ones();
        rows <= self.height && columns <= self.width
    }

    /// Lists the path as redundant, or else keeps it for later ones to be compared with.
    fn record(&mut self, mut effect: u64, reach: Extent) {
        while let Some(other) = self.earlier.get(&effect) {
            if other & !reach == 0 {
                self.redundant.push(self.path.clone());
                return;
            }
            effect = effect.wrapping_add(1);
        }
        self.earlier.insert(effect, reach);
    }
}

/// Bits that stand for a tile on a cell. They are fixed, and a test shows that no two effects collide.
fn mark(tile: u16, cell: usize) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mut bits = u64::from(tile) << 16 | cell as u64;
    for _ in 0..3 {
        bits = (bits ^ bits >> 31).wrapping_mul(GOLDEN_RATIO);
    }
    bits
}

/// Hashes keys that are hashes already.
#[derive(Default)]
struct Unchanged(u64);

impl Hasher for Unchanged {
    fn finish(&self) -> u64 {
        self.0.rotate_left(32)
    }

    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = self.0.rotate_left(8) ^ u64::from(byte);
        }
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
        let mut tiles = BTreeMap::new();
        let mut blank = MIDDLE as u16;
        let mut reach = extent(MIDDLE);
        for &step in sequence {
            let from = blank.wrapping_add_signed(STRIDES[usize::from(step)] as i16);
            let moved = tiles.insert(from, MIDDLE as u16).unwrap_or(from);
            tiles.insert(blank, moved);
            blank = from;
            reach |= extent(from.into());
        }
        (tiles.into_iter().filter(|(cell, tile)| cell != tile).collect(), reach)
    }

    /// A smaller board records a subset of the same keys, so testing the largest board covers all.
    #[test]
    fn every_redundant_sequence_has_an_earlier_twin_within_its_extent() {
        let redundant = sequences(8, 8, TIERS[TIERS.len() - 1].longest);
        assert!(redundant.len() > 10_000);
        let mut unproved: HashMap<_, Vec<_>> = HashMap::new();
        for sequence in &redundant {
            let (effect, reach) = replay(sequence);
            unproved.entry(effect).or_default().push((sequence, reach));
        }
        let automaton = forbidding(&redundant);
        let mut open = vec![(Vec::new(), Automaton::START)];
        while let Some((twin, state)) = open.pop() {
            let (effect, within) = replay(&twin);
            if let Some(sequences) = unproved.get_mut(&effect) {
                sequences.retain(|&(sequence, reach)| {
                    within & !reach != 0 || (twin.len(), &twin) >= (sequence.len(), sequence)
                });
            }
            let steps = (0..MOVES).filter(|step| twin.len() < 14 && automaton.allowed(state) >> step & 1 == 1);
            open.extend(steps.map(|step| ([&twin[..], &[step]].concat(), automaton.after(state, step))));
        }
        assert_eq!(unproved.values().flatten().next(), None);
    }
}
