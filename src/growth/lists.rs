//! Breadth-first search that lists the states themselves, for a space that is too large to index.
//!
//! A state's hash chooses one of many *shards*, each with a lock, a list and a hash table. Where moves can be undone, a
//! level's neighbours are in the levels next to it, so older levels are dropped.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::HashTable;
use pdbforge_core::units;
use rustc_hash::FxBuildHasher;

use super::space::{Level, Search, Space};
use crate::error::{Result, fail};
use crate::jobs::JobContext;
use crate::jobs::scratch::{Checkpoint, Writer};
use crate::parallel::{self, Grain};

const SHARDS: usize = 256;
/// A task makes about so many bytes of parents at a time.
const BYTES_PER_BATCH: usize = 1 << 18;
/// The most that a hash table takes for each state that it was made for.
const TABLE_BYTES_PER_STATE: usize = 12;

/// About the most memory that so many states take.
pub fn memory(space: &dyn Space, states: f64) -> u64 {
    let per_state = 1.25 * (space.goal().len() + TABLE_BYTES_PER_STATE) as f64;
    ((states * per_state) as u64).saturating_add(memory_of_threads())
}

fn memory_of_threads() -> u64 {
    (8 * BYTES_PER_BATCH * rayon::current_num_threads()) as u64
}

pub struct Lists<'a> {
    space: &'a dyn Space,
    /// The bytes of a state.
    width: usize,
    is_reversible: bool,
    shards: Vec<Mutex<Shard>>,
    memory: u64,
    /// What the shards take.
    used: AtomicU64,
}

#[derive(Default)]
struct Shard {
    /// End to end, level after level.
    states: Vec<u8>,
    /// The states' numbers in that list.
    table: HashTable<u32>,
    /// Where the last level starts and ends in the list. What follows is of the level in hand.
    frontier_start: usize,
    frontier_end: usize,
}

fn hash(state: &[u8]) -> u64 {
    FxBuildHasher.hash_one(state)
}

/// A hash table uses a hash's lowest and highest bits, and so the shards are chosen by others.
fn shard_of(hash: u64) -> usize {
    (hash >> 40) as usize % SHARDS
}

fn lock(shard: &Mutex<Shard>) -> MutexGuard<'_, Shard> {
    shard.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shard {
    fn bytes(&self) -> u64 {
        (self.states.capacity() + self.table.allocation_size()) as u64
    }

    /// Adds a state unless it is known. The list must have room for it.
    fn add(&mut self, state: &[u8], hash_of_state: u64) {
        let Self { states, table, .. } = self;
        let listed = |number: u32| &states[number as usize * state.len()..][..state.len()];
        let entry = table.entry(hash_of_state, |&other| listed(other) == state, |&other| hash(listed(other)));
        if let hashbrown::hash_table::Entry::Vacant(entry) = entry {
            entry.insert((states.len() / state.len()) as u32);
            states.extend_from_slice(state);
        }
    }

    /// Drops the states before the frontier.
    fn drop_old_level(&mut self, width: usize) {
        let dropped = (self.frontier_start / width) as u32;
        self.states.drain(..self.frontier_start);
        self.frontier_end -= std::mem::take(&mut self.frontier_start);
        self.table.retain(|number| {
            let is_kept = *number >= dropped;
            *number = number.wrapping_sub(dropped);
            is_kept
        });
    }
}

impl<'a> Lists<'a> {
    pub fn new(space: &'a dyn Space, memory: u64) -> Self {
        let shards = (0..SHARDS).map(|_| Mutex::default()).collect();
        Self {
            space,
            width: space.goal().len(),
            is_reversible: space.is_reversible(),
            shards,
            memory,
            used: AtomicU64::new(0),
        }
    }

    /// Adds those of some states that are new. They are sorted by shard first, so that each lock is taken once.
    fn add(&self, states: &[u8], level: usize) -> Result<()> {
        let mut by_shard: Vec<Vec<(u64, &[u8])>> = vec![Vec::new(); SHARDS];
        for state in states.chunks_exact(self.width) {
            let hash = hash(state);
            by_shard[shard_of(hash)].push((hash, state));
        }
        for (shard, states) in self.shards.iter().zip(by_shard).filter(|(_, states)| !states.is_empty()) {
            let mut shard = lock(shard);
            self.make_room(&mut shard, states.len(), level)?;
            for (hash, state) in states {
                shard.add(state, hash);
            }
        }
        Ok(())
    }

    /// Lets a shard take so many more states, unless the memory does not allow that.
    fn make_room(&self, shard: &mut Shard, more: usize, level: usize) -> Result<()> {
        let count = shard.table.len() + more;
        let list_is_full = count * self.width > shard.states.capacity();
        if !list_is_full && count <= shard.table.capacity() {
            return Ok(());
        }
        // While they grow, the old list and table are held beside the new ones.
        let wanted = count + count / 4;
        let peak = (wanted * (self.width + TABLE_BYTES_PER_STATE)) as u64;
        let is_too_much = self.used.fetch_add(peak, Relaxed) + peak + memory_of_threads() > self.memory;
        if level > 0 && (is_too_much || wanted > u32::MAX as usize) {
            fail!(
                TooLarge,
                "the states at distance {level} do not fit in the {} that it has",
                units::bytes(self.memory)
            );
        }
        let before = shard.bytes();
        let Shard { states, table, .. } = shard;
        if list_is_full {
            states.reserve_exact(wanted * self.width - states.len());
        }
        table.reserve(more, |&number| hash(&states[number as usize * self.width..][..self.width]));
        self.used.fetch_add(shard.bytes() - before, Relaxed);
        self.used.fetch_sub(peak, Relaxed);
        Ok(())
    }

    /// Adds the parents of one shard's frontier.
    fn expand(&self, shard: &Mutex<Shard>, level: usize, context: &JobContext<'_>) -> Result<()> {
        let batch = (BYTES_PER_BATCH / (self.width + 24) / self.space.most_parents().max(1)).max(1) * self.width;
        let Shard { frontier_start, frontier_end, .. } = *lock(shard);
        let mut parents = Vec::new();
        for start in (frontier_start..frontier_end).step_by(batch) {
            context.go_on()?;
            let states = lock(shard).states[start..frontier_end.min(start + batch)].to_vec();
            parents.clear();
            self.space.add_parents(&states, &mut parents);
            self.add(&parents, level)?;
        }
        context.progress.advance(1);
        Ok(())
    }

    /// Makes the level in hand the frontier. Its examples are its least states.
    fn settle(&mut self, examples: usize) -> Level {
        let width = self.width;
        if self.is_reversible {
            parallel::for_each(self.shards.iter(), Grain::Any, |shard| lock(shard).drop_old_level(width));
        }
        let mut count = 0;
        let mut least: BTreeSet<Vec<u8>> = BTreeSet::new();
        for shard in &self.shards {
            let mut shard = lock(shard);
            shard.frontier_start = shard.frontier_end;
            shard.frontier_end = shard.states.len();
            for state in shard.states[shard.frontier_start..].chunks_exact(width) {
                count += 1;
                if least.len() < examples || least.last().is_some_and(|last| state < &last[..]) {
                    least.insert(state.to_vec());
                }
                if least.len() > examples {
                    least.pop_last();
                }
            }
        }
        Level { count, examples: least.into_iter().collect() }
    }
}

impl Search for Lists<'_> {
    fn advance(
        &mut self,
        level: usize,
        examples: usize,
        _: Option<&Writer>,
        context: &JobContext<'_>,
    ) -> Result<Level> {
        if level == 0 {
            self.add(&self.space.goal(), level)?;
        } else {
            context.progress.stage(&format!("distance {level}"), SHARDS as u64);
            parallel::try_for_each(self.shards.iter(), Grain::AtMost(4), |shard| self.expand(shard, level, context))?;
        }
        Ok(self.settle(examples))
    }

    fn restore(&mut self, _: usize, _: &Checkpoint) -> Result<()> {
        fail!(Unsupported, "a search of lists has no checkpoints")
    }
}
