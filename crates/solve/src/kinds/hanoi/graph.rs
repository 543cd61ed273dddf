//! The graph that is searched: states, or classes of states that differ only in the names of the
//! pegs other than 0.

use pdbforge_core::hanoi::{Move, Puzzle, State};
use rustc_hash::FxHashSet;

/// A bit for each pair of pegs. Between two pegs there is one move, and it undoes itself.
pub(super) type Pairs = u32;

#[inline(always)]
fn pair(one: u8, other: u8) -> Pairs {
    let (low, high) = (u32::from(one.min(other)), u32::from(one.max(other)));
    1 << (high * (high - 1) / 2 + low)
}

#[derive(Clone, Copy)]
pub(super) struct Graph<'a> {
    pub puzzle: &'a Puzzle,
    pub symmetric: bool,
}

impl Graph<'_> {
    /// The state that stands for a class, whose pegs are in the order of their largest disks; the
    /// new name of each peg; and the first name of an empty one.
    #[inline(always)]
    fn classify(self, state: State) -> (State, [u8; 8], u8) {
        let (pegs, mut names) = (usize::from(self.puzzle.pegs()), [0, 1, 2, 3, 4, 5, 6, 7]);
        if !self.symmetric {
            return (state, names, pegs as u8);
        }
        let mut keys = [0; 8];
        (1..pegs).for_each(|peg| keys[peg] = u16::from(self.puzzle.bottom(state, peg as u8)) << 3 | peg as u16);
        (1..pegs).for_each(|peg| names[peg] = keys[1..pegs].iter().map(|&other| u8::from(other >= keys[peg])).sum());
        (self.puzzle.renamed(state, &names), names, 1 + keys[1..pegs].iter().map(|&key| u8::from(key >= 8)).sum::<u8>())
    }

    pub fn node(self, state: State) -> State {
        self.classify(state).0
    }

    /// Gives `visit` the node after each move that is not `used`, and the moves that lead back from it.
    #[inline(always)]
    pub fn expand(self, node: State, used: Pairs, mut visit: impl FnMut(State, Pairs)) {
        for high in 1..self.puzzle.pegs() {
            for low in (0..high).filter(|&low| used & pair(low, high) == 0) {
                let Some((state, step)) = self.puzzle.between(node, low, high) else { continue };
                let (child, names, first_empty) = self.classify(state);
                let (from, to) = (names[usize::from(step.from) % 8], names[usize::from(step.to) % 8]);
                // If the peg that was left is empty now, any other empty one leads back as well.
                let back = if from < first_empty {
                    pair(from, to)
                } else {
                    (first_empty..self.puzzle.pegs()).fold(0, |back, empty| back | pair(empty, to))
                };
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
        let (mut before, mut layer) = (FxHashSet::default(), FxHashSet::from_iter([start]));
        for _ in 0..depth {
            let mut next = FxHashSet::default();
            for &node in &layer {
                self.expand(node, 0, |child, _| {
                    next.extend(Some(child).filter(|child| !layer.contains(child) && !before.contains(child)))
                });
            }
            before = std::mem::replace(&mut layer, next);
        }
        layer
    }

    /// The moves that take `state` through these nodes, and the state where they end.
    pub fn follow(self, mut state: State, path: &[State]) -> (Vec<Move>, State) {
        let pairs = || (1..self.puzzle.pegs()).flat_map(|high| (0..high).map(move |low| (low, high)));
        let step = |&node: &State| {
            let mut moves = pairs().filter_map(|(low, high)| self.puzzle.between(state, low, high));
            let (next, step) =
                moves.find(|&(next, _)| self.node(next) == node).expect("the path's nodes are neighbours");
            state = next;
            step
        };
        (path.iter().map(step).collect(), state)
    }
}
