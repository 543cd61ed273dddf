//! A set of states that numbers them in the order of their arrival.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

/// States of one width.
pub struct StateSet {
    width: usize,
    /// End to end.
    states: Vec<u8>,
    numbers: HashTable<u32>,
}

impl StateSet {
    /// A caller must add no more states.
    pub const MOST_STATES: usize = 1 << 31;

    /// An empty set of states with so many bytes.
    pub fn new(width: usize) -> Self {
        Self { width, states: Vec::new(), numbers: HashTable::new() }
    }

    /// The most memory that a state takes, at the moment when the set grows. The hash table then has its old slots and
    /// twice as many new ones, of five bytes each, and the list may be copied.
    pub fn bytes_per_state(width: usize) -> u64 {
        2 * width as u64 + 18
    }

    /// The count of its states.
    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    /// The state with a number.
    #[inline]
    pub fn get(&self, number: u32) -> &[u8] {
        &self.states[number as usize * self.width..][..self.width]
    }

    /// A state's number, if it has been added.
    #[inline]
    pub fn find(&self, state: &[u8]) -> Option<u32> {
        self.numbers.find(FxBuildHasher.hash_one(state), |&number| self.get(number) == state).copied()
    }

    /// Adds a state unless it is there. Returns its number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, state: &[u8]) -> (u32, bool) {
        let Self { width, states, numbers } = self;
        let count = numbers.len() as u32;
        let get = |number: u32| &states[number as usize * *width..][..*width];
        let hash = FxBuildHasher.hash_one(state);
        match numbers.entry(hash, |&number| get(number) == state, |&number| FxBuildHasher.hash_one(get(number))) {
            Entry::Occupied(known) => (*known.get(), false),
            Entry::Vacant(place) => {
                place.insert(count);
                states.extend_from_slice(state);
                (count, true)
            }
        }
    }
}
