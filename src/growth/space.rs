//! What a census needs of a state space, and of a search of it.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use pdbforge_rules::System;

use crate::error::Result;
use crate::jobs::JobContext;
use crate::jobs::kernel::Kernel;
use crate::jobs::scratch::{Checkpoint, Writer};

/// Writes a state as a file of instances has it.
type StateWriter = dyn Fn(&[u8]) -> String + Send + Sync;

/// What a census is of.
pub enum Whole {
    /// Each move costs 1.
    Plain(Box<dyn Space>),
    /// Moves have costs.
    Weighted(System, Box<StateWriter>),
}

impl Whole {
    /// One whose states are written as the names of their values.
    pub fn of_rules(system: System) -> Self {
        Self::Weighted(system.clone(), Box::new(move |state| system.write(state)))
    }
}

impl From<Box<dyn Space>> for Whole {
    fn from(space: Box<dyn Space>) -> Self {
        Self::Plain(space)
    }
}

/// A whole puzzle. Its states are *packed*: bytes of one length, which are equal only if the states are.
pub trait Space: Send + Sync {
    /// Bytes that stand for the space, and name its checkpoints.
    fn key(&self) -> Vec<u8>;

    fn goal(&self) -> Vec<u8>;

    /// Appends each state from which one move leads to any of `states`, which lie end to end.
    fn add_parents(&self, states: &[u8], parents: &mut Vec<u8>);

    /// No state has more parents.
    fn most_parents(&self) -> usize;

    /// Whether a move undoes each move.
    fn is_reversible(&self) -> bool;

    /// The space has no more states.
    fn most_states(&self) -> f64;

    /// A state as a file of instances has it.
    fn write(&self, state: &[u8]) -> String;

    /// The searches that number the states, the quickest first. A space that is too large to number has none.
    fn indexes(&self) -> Vec<Box<dyn Index + '_>>;
}

/// A way to search a space by its states' numbers.
pub trait Index {
    fn needs(&self) -> IndexNeeds;

    /// Sets a search up, and hands it to `run`.
    fn search(&self, kernel: Kernel, run: &mut dyn FnMut(&mut dyn Search) -> Result<()>) -> Result<()>;
}

#[derive(Clone, Copy)]
pub struct IndexNeeds {
    /// Indexes with one word here can read each other's snapshots.
    pub layout: &'static str,
    pub memory: u64,
    /// A snapshot is no longer.
    pub snapshot_bytes: u64,
    /// Whether the search keeps a level only in its snapshot. That must then be written and restored at each level.
    pub spills: bool,
}

/// A breadth-first search backward from the goal, between two levels.
pub trait Search {
    /// Finds the next level, with up to so many `examples`. If it gets a `snapshot`, it writes there all that it needs to
    /// go on from this level. It fails with `TooLarge` if it runs out of memory.
    fn advance(
        &mut self,
        level: usize,
        examples: usize,
        snapshot: Option<&Writer>,
        context: &JobContext<'_>,
    ) -> Result<Level>;

    /// Goes on from the snapshot of a level.
    fn restore(&mut self, level: usize, snapshot: &Checkpoint) -> Result<()>;
}

/// The states at one distance.
pub struct Level {
    pub count: u64,
    /// Some of them, packed. They are the same on any number of threads.
    pub examples: Vec<Vec<u8>>,
}

/// The few least of the numbers that threads offer.
pub struct Least {
    most: usize,
    numbers: Mutex<BTreeSet<u64>>,
}

impl Least {
    pub fn new(most: usize) -> Self {
        Self { most, numbers: Mutex::default() }
    }

    /// Takes numbers that ascend from `least` or more, until they are too large to be kept.
    pub fn offer(&self, least: u64, ascending: impl Iterator<Item = u64>) {
        let mut numbers = self.numbers.lock().unwrap_or_else(PoisonError::into_inner);
        let is_too_large =
            |numbers: &BTreeSet<u64>, number| numbers.len() == self.most && numbers.last() < Some(&number);
        if is_too_large(&numbers, least) {
            return;
        }
        for number in ascending {
            if is_too_large(&numbers, number) {
                break;
            }
            numbers.insert(number);
            if numbers.len() > self.most {
                numbers.pop_last();
            }
        }
    }

    pub fn into_numbers(self) -> BTreeSet<u64> {
        self.numbers.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The numbers of a word's bits that are set, if its lowest has the number `first`.
#[inline(always)]
pub fn set_bits(first: u64, word: u64) -> impl Iterator<Item = u64> {
    pdbforge_core::tiles::cells_of(word).map(move |bit| first + u64::from(bit))
}
