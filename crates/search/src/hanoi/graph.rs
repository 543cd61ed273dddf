//! The graph that is searched: states, or classes of states that differ only in the names of the
//! pegs other than 0.

use pdbforge_core::hanoi::{Move, Puzzle, State};
use rustc_hash::FxHashSet;

/// A bit for each pair of pegs. Between two pegs there is one move, and it undoes itself.
pub(super) type Pairs = u32;

/// No puzzle has more pegs. An index is taken `% MOST_PEGS` only so that it needs no bounds check.
const MOST_PEGS: usize = 8;
/// The bits that hold a peg's number.
const PEG_BITS: u32 = MOST_PEGS.ilog2();

/// Pairs are numbered by their higher peg and then their lower, so `high * (high - 1) / 2` pairs precede those of
/// `high`.
#[inline(always)]
fn pair(one: u8, other: u8) -> Pairs {
    let low = u32::from(one.min(other));
    let high = u32::from(one.max(other));
    1 << (high * (high - 1) / 2 + low)
}

/// The class of a state.
struct Class {
    /// The state that stands for it, whose pegs are in the order of their largest disks.
    node: State,
    /// The name that each peg has in that state.
    names: [u8; MOST_PEGS],
    /// The first name of an empty peg other than 0.
    first_empty: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Graph<'a> {
    pub puzzle: &'a Puzzle,
    pub symmetric: bool,
}

impl Graph<'_> {
    #[inline(always)]
    fn classify(self, state: State) -> Class {
        let pegs = usize::from(self.puzzle.pegs());
        let mut names = [0, 1, 2, 3, 4, 5, 6, 7];
        if !self.symmetric {
            return Class { node: state, names, first_empty: pegs as u8 };
        }
        // A key is a peg's largest disk and then its number, so no two are equal.
        let mut keys = [0; MOST_PEGS];
        for (peg, key) in (1_u8..).zip(&mut keys[1..pegs]) {
            *key = u16::from(self.puzzle.bottom(state, peg)) << PEG_BITS | u16::from(peg);
        }
        let count_from = |least: u16| keys[1..pegs].iter().map(|&key| u8::from(key >= least)).sum::<u8>();
        for peg in 1..pegs {
            names[peg] = count_from(keys[peg]);
        }
        Class { node: self.puzzle.renamed(state, &names), names, first_empty: 1 + count_from(1 << PEG_BITS) }
    }

    /// The node that stands for a state.
    pub fn node(self, state: State) -> State {
        self.classify(state).node
    }

    /// Gives `visit` the node after each move that is not `used`, and the moves that lead back from it.
    #[inline(always)]
    pub fn expand(self, node: State, used: Pairs, mut visit: impl FnMut(State, Pairs)) {
        for high in 1..self.puzzle.pegs() {
            for low in (0..high).filter(|&low| used & pair(low, high) == 0) {
                let Some((state, step)) = self.puzzle.between(node, low, high) else { continue };
                let Class { node: child, names, first_empty } = self.classify(state);
                let from = names[usize::from(step.from) % MOST_PEGS];
                let to = names[usize::from(step.to) % MOST_PEGS];
                let mut back = 0;
                if from < first_empty {
                    back = pair(from, to);
                } else {
                    // The peg that was left is empty now, so any other empty one leads back as well.
                    for empty in first_empty..self.puzzle.pegs() {
                        back |= pair(empty, to);
                    }
                }
                if child != node {
                    visit(child, back);
                }
            }
        }
    }

    /// Adds the nodes after `start` on a path to `end` of `length` moves. A search from both ends finds
    /// the middle, and each half is found in the same way. Only a table with wrong values makes a
    /// search give a length that is not the least, and then the path may be shorter.
    pub fn connect(self, start: State, end: State, length: u32, path: &mut Vec<State>) {
        for length in (2..=length).rev() {
            let first_half = length / 2;
            let second_half = length - first_half;
            let near = self.layer(start, first_half);
            let far = self.layer(end, second_half);
            if let Some(&middle) = near.intersection(&far).min() {
                self.connect(start, middle, first_half, path);
                self.connect(middle, end, second_half, path);
                return;
            }
        }
        if start != end {
            path.push(end);
        }
    }

    /// The nodes that are exactly `depth` moves from `start`.
    fn layer(self, start: State, depth: u32) -> FxHashSet<State> {
        let mut before = FxHashSet::default();
        let mut layer = FxHashSet::from_iter([start]);
        for _ in 0..depth {
            let mut next = FxHashSet::default();
            for &node in &layer {
                self.expand(node, 0, |child, _| {
                    if !layer.contains(&child) && !before.contains(&child) {
                        next.insert(child);
                    }
                });
            }
            before = std::mem::replace(&mut layer, next);
        }
        layer
    }

    /// The moves that take `state` through these nodes, and the state where they end.
    pub fn follow(self, mut state: State, path: &[State]) -> (Vec<Move>, State) {
        let mut moves = Vec::new();
        for &node in path {
            let (next, step) = self.move_to(state, node).expect("the path's nodes are neighbours");
            moves.push(step);
            state = next;
        }
        (moves, state)
    }

    /// The first move that takes `state` to a state of this node's class, and that state.
    fn move_to(self, state: State, node: State) -> Option<(State, Move)> {
        for high in 1..self.puzzle.pegs() {
            for low in 0..high {
                if let Some((next, step)) = self.puzzle.between(state, low, high)
                    && self.node(next) == node
                {
                    return Some((next, step));
                }
            }
        }
        None
    }
}
