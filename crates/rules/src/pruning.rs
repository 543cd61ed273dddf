//! Finds the pairs of rules that a depth-first search need not try in a row (Burch and Holte, SoCS 2011).
//!
//! Sequences of rules are ordered by cost, then by length, and then by their rules' numbers. A pair is redundant if it
//! changes nothing, or if an earlier sequence of one or two rules has just the same tests and effects. The first optimal
//! solution in that order has no redundant pair, so it is still found.

use rustc_hash::FxHashMap;

use crate::action::Action;
use crate::moves::Moves;
use crate::system::{Rule, System};

/// Pairs are compared only if the square of the count of rules, times the count of variables, is at most this.
const MOST_WORK: usize = 1 << 23;

/// For each rule, the set of the rules that may follow it.
#[derive(Clone, Debug)]
pub struct Pruning {
    words: usize,
    allowed: Vec<u64>,
    /// Whether every pair has been examined. Otherwise a search may still step back to the state that it came from.
    pub is_complete: bool,
}

/// What a variable holds after some rules.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Content {
    Value(u8),
    /// What this variable held before them, with so many twists.
    Old(usize, u8),
}

/// The tests and the effects of a sequence of rules, for each variable.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Sequence {
    tests: Vec<Option<u8>>,
    contents: Vec<Content>,
}

impl Pruning {
    /// For a search from `start`, with `moves` that go forward. With `only_inverses`, a pair is redundant only if it changes nothing.
    pub fn new(system: &System, moves: &Moves, start: &[u8], only_inverses: bool) -> Self {
        let actions = moves.actions();
        let words = moves.all().len();
        let mut pruning = Self { words, allowed: moves.all().repeat(actions.len()), is_complete: false };
        if actions.len().pow(2) * system.width() > MOST_WORK {
            return pruning;
        }
        let is_plain = |&rule: &usize| actions[rule].choices.is_empty() && actions[rule].equalities.is_empty();
        let plain: Vec<usize> = (0..actions.len()).filter(is_plain).collect();
        pruning.is_complete = plain.len() == actions.len();

        // Sequences are compared only where their costs do not depend on the state.
        let fixed_cost =
            |rule: usize| Some(&moves.costs()[rule]).filter(|cost| cost.charges.is_empty()).map(|cost| cost.fixed);
        // Rules that only rearrange values never give a state more copies of one than the start has. So after a move of a
        // puzzle's only blank, just the rules for its new place are left.
        let keeps_values = system.rules.iter().all(Rule::only_rearranges);
        let is_possible = |pair: &Sequence| !keeps_values || pair.tests_only_for(start);
        let empty = Sequence::empty(system.width());
        let mut by_effect: FxHashMap<Sequence, Vec<(u32, Option<usize>, usize)>> = FxHashMap::default();
        for &first in &plain {
            let Some(single) = empty.then(&actions[first], system) else { continue };
            for &second in &plain {
                let Some(pair) = single.then(&actions[second], system).filter(is_possible) else {
                    pruning.forbid(first, second);
                    continue;
                };
                if pair.changes_nothing() {
                    pruning.forbid(first, second);
                } else if let (Some(one), Some(other), false) = (fixed_cost(first), fixed_cost(second), only_inverses) {
                    by_effect.entry(pair).or_default().push((one + other, Some(first), second));
                }
            }
            if let Some(cost) = fixed_cost(first) {
                by_effect.entry(single).or_default().push((cost, None, first));
            }
        }
        for mut sequences in by_effect.into_values() {
            sequences.sort_unstable();
            for &(_, first, last) in &sequences[1..] {
                if let Some(first) = first {
                    pruning.forbid(first, last);
                }
            }
        }
        pruning
    }

    fn forbid(&mut self, first: usize, second: usize) {
        self.allowed[first * self.words + second / 64] &= !(1 << (second % 64));
    }

    /// The set of the rules that may follow one.
    #[inline(always)]
    pub fn after(&self, rule: usize) -> &[u64] {
        &self.allowed[rule * self.words..][..self.words]
    }
}

impl Sequence {
    fn empty(width: usize) -> Self {
        Self { tests: vec![None; width], contents: (0..width).map(|variable| Content::Old(variable, 0)).collect() }
    }

    /// This sequence and one more rule, unless that rule can never follow it. A system has tests or twists, not both.
    fn then(&self, action: &Action, system: &System) -> Option<Self> {
        let mut tested = self.clone();
        for &(variable, value) in &action.tests {
            match tested.contents[variable] {
                Content::Value(known) if known != value => return None,
                Content::Value(_) => {}
                Content::Old(source, _) => tested.require(source, value),
            }
        }
        let mut contents = tested.contents.clone();
        for &(variable, value) in &action.constants {
            contents[variable] = Content::Value(value);
        }
        for &(variable, source) in &action.copies {
            contents[variable] = tested.contents[source];
        }
        for twist in &action.twists {
            if let Content::Old(_, twists) = &mut contents[twist.variable] {
                *twists = (*twists + twist.count) % system.domain_of(twist.variable).orientations;
            }
        }
        Some(Self { tests: tested.tests, contents })
    }

    /// Adds the test that a variable has a value before the sequence.
    fn require(&mut self, variable: usize, value: u8) {
        self.tests[variable] = Some(value);
        for content in &mut self.contents {
            if *content == Content::Old(variable, 0) {
                *content = Content::Value(value);
            }
        }
    }

    /// Whether a state has each value at least as often as the tests ask for it.
    fn tests_only_for(&self, state: &[u8]) -> bool {
        let is_enough = |&value: &u8| {
            let tested = self.tests.iter().filter(|&&test| test == Some(value)).count();
            tested <= state.iter().filter(|&&held| held == value).count()
        };
        self.tests.iter().flatten().all(is_enough)
    }

    fn changes_nothing(&self) -> bool {
        let unchanged = |variable: usize| self.tests[variable].map_or(Content::Old(variable, 0), Content::Value);
        self.contents.iter().enumerate().all(|(variable, &content)| content == unchanged(variable))
    }
}
