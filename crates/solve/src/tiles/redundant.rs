//! Sequences of the blank's moves that no search needs.
//!
//! A sequence is redundant if an earlier one (shorter, or as long and first in dictionary order)
//! moves the tiles the same way and stays within its bounding box, and so can be made wherever it
//! can. The first optimal solution in dictionary order holds no such sequence, on any board.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::ida::Automaton;

/// The longest sequences that an automaton knows, and the nodes from which it repays its making.
const TIERS: [(usize, u64); 3] = [(8, 0), (12, 1 << 19), (14, 1 << 23)];

/// Forbids only a move that undoes the last.
pub(super) fn reversals() -> &'static Automaton {
    static AUTOMATON: OnceLock<Automaton> = OnceLock::new();
    AUTOMATON.get_or_init(|| automaton(2))
}

/// The best automaton for a search that has expanded so many nodes.
pub(super) fn worthwhile(expanded: u64) -> &'static Automaton {
    static AUTOMATA: [OnceLock<Automaton>; TIERS.len()] = [const { OnceLock::new() }; TIERS.len()];
    let tier = TIERS.iter().rposition(|&(_, nodes)| nodes <= expanded).unwrap_or(0);
    AUTOMATA[tier].get_or_init(|| automaton(TIERS[tier].0))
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

/// Finds the redundant sequences of each length in turn, among those that hold no shorter one.
fn automaton(longest: usize) -> Automaton {
    let mut finder = Finder {
        tiles: (0..(SIDE * SIDE) as u16).collect(),
        path: Vec::new(),
        earlier: HashMap::from([(0, vec![extent(MIDDLE)])]),
        redundant: Vec::new(),
    };
    let make = |finder: &Finder| Automaton::new(4, finder.redundant.iter().map(Vec::as_slice));
    for length in 1..=longest {
        finder.extend(&make(&finder), length, Automaton::START, MIDDLE, 0, extent(MIDDLE));
    }
    make(&finder)
}

struct Finder {
    /// The cell that each cell's tile came from.
    tiles: Vec<u16>,
    path: Vec<u8>,
    /// The extents of the sequences that were kept, by their effect.
    earlier: HashMap<u128, Vec<Extent>>,
    redundant: Vec<Vec<u8>>,
}

impl Finder {
    fn extend(&mut self, known: &Automaton, length: usize, state: u32, blank: usize, effect: u128, reach: Extent) {
        if self.path.len() == length {
            let earlier = self.earlier.entry(effect).or_default();
            if earlier.iter().any(|other| other & !reach == 0) {
                self.redundant.push(self.path.clone());
            } else {
                earlier.push(reach);
            }
            return;
        }
        for step in (0..4).filter(|step| known.allowed(state) >> step & 1 == 1) {
            let from = blank.wrapping_add_signed(STRIDES[usize::from(step)]);
            let (tile, gap) = (self.tiles[from], self.tiles[blank]);
            let effect = effect ^ mark(tile, from) ^ mark(tile, blank) ^ mark(gap, from) ^ mark(gap, blank);
            self.tiles.swap(blank, from);
            self.path.push(step);
            self.extend(known, length, known.after(state, step), from, effect, reach | extent(from));
            self.path.pop();
            self.tiles.swap(blank, from);
        }
    }
}

/// 128 bits that stand for a tile on a cell. A test replays every sequence that they pair up.
fn mark(tile: u16, cell: usize) -> u128 {
    let mix = |mut bits: u64| {
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ bits >> 31
    };
    let pair = (u64::from(tile) << 16 | cell as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    u128::from(mix(pair)) << 64 | u128::from(mix(!pair))
}
