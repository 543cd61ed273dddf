//! Which pairs of moves commute, and which pairs can be replaced by one move or by none.
//!
//! A list of all optimal solutions may prune by these alone, since any further rule would drop solutions from it.

use pdbforge_core::permutation::{Puzzle, State};
use rustc_hash::FxHashMap;

/// Facts about each ordered pair of moves, at the index `first * moves + second`.
pub struct Pairs {
    moves: usize,
    commute: Vec<bool>,
    /// `Some` if the pair can be shortened: to the one move that it holds, or to no move.
    shorter: Vec<Option<Option<usize>>>,
}

impl Pairs {
    pub fn new(puzzle: &Puzzle) -> Self {
        let steps = puzzle.move_states();
        let goal = puzzle.goal();
        let mut short: FxHashMap<&State, Option<usize>> = FxHashMap::default();
        for (number, step) in steps.iter().enumerate().rev() {
            short.insert(step, Some(number));
        }
        short.insert(&goal, None);
        let mut pairs = Self { moves: steps.len(), commute: Vec::new(), shorter: Vec::new() };
        for first in steps {
            for second in steps {
                let both = puzzle.composed(first, second);
                pairs.commute.push(both == puzzle.composed(second, first));
                pairs.shorter.push(short.get(&both).copied());
            }
        }
        pairs
    }

    fn commute(&self, first: usize, second: usize) -> bool {
        self.commute[first * self.moves + second]
    }

    /// The pairs that no optimal solution has, and those that commute and are out of order.
    pub fn needless(&self) -> Vec<Vec<u8>> {
        let mut needless = Vec::new();
        for first in 0..self.moves {
            for second in 0..self.moves {
                let is_out_of_order = second < first && self.commute(first, second);
                if is_out_of_order || self.shorter[first * self.moves + second].is_some() {
                    needless.push(vec![first as u8, second as u8]);
                }
            }
        }
        needless
    }

    /// Whether a sequence is the first in dictionary order of all that differ from it only by swaps of commuting
    /// neighbours. It is, unless some move can be swapped back past a move with a higher number
    /// (Anisimov and Knuth, "Inhomogeneous Sorting", 1979).
    pub fn is_first_of_its_kind(&self, steps: &[usize]) -> bool {
        steps.iter().enumerate().all(|(at, &step)| {
            let mut passed = steps[..at].iter().rev().take_while(|&&earlier| self.commute(earlier, step));
            passed.all(|&earlier| earlier <= step)
        })
    }

    /// The places of the moves that commute with all later ones, and so could stand last.
    pub fn possible_last(&self, steps: &[usize]) -> impl Iterator<Item = usize> {
        (0..steps.len()).filter(move |&at| steps[at + 1..].iter().all(|&later| self.commute(steps[at], later)))
    }

    /// Appends a move to a sequence. If the move commutes back to an earlier one with which it can be shortened, the
    /// two are merged instead.
    pub fn append(&self, steps: &mut Vec<usize>, step: usize) {
        for at in (0..steps.len()).rev() {
            if let Some(merged) = self.shorter[steps[at] * self.moves + step] {
                steps.splice(at..=at, merged);
                return;
            }
            if !self.commute(steps[at], step) {
                break;
            }
        }
        steps.push(step);
    }
}
