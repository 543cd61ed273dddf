//! The search's nodes by state: a hash table with linear probing.
//!
//! The standard table takes two cache misses and a page walk for each operation, one after another.
//! This one is on huge pages, takes one miss, and lets those of a whole batch overlap.

use bytemuck::{Pod, Zeroable};
use pdbforge_core::hanoi::State;
use pdbforge_core::memory::Memory;

use super::graph::Pairs;

const CACHE_LINE: usize = 64;
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    state: u64,
    /// One more than the length of its path; 0 in a free slot.
    pub depth: u32,
    pub h: u32,
    /// The moves that lead to closed nodes.
    pub used: Pairs,
    /// The last relay on its path.
    pub relay: u32,
}

pub(super) struct Nodes {
    memory: Memory,
    slots: usize,
    len: usize,
}

impl Nodes {
    pub fn with_slots(slots: usize) -> Option<Self> {
        let memory = Memory::zeroed(slots as u64 * size_of::<Node>() as u64).ok()?;
        Some(Self { memory, slots, len: 0 })
    }

    /// Makes room for `more` further nodes, if `allowed` accepts the bytes that this table and the open list would
    /// take.
    pub fn reserve(&mut self, more: usize, allowed: impl Fn(usize) -> bool) -> Option<()> {
        // At most two slots in three are taken.
        let needed = (self.len + more) * 3 / 2;
        // Each node is in the open list too, whose vectors may be half empty.
        let bytes = |slots| slots * size_of::<Node>() + 2 * size_of::<State>() * self.len;
        if needed < self.slots {
            return allowed(bytes(self.slots)).then_some(());
        }
        let slots = 2 * needed;
        if !allowed(bytes(slots + self.slots)) {
            return None;
        }
        let mut larger = Self::with_slots(slots)?;
        for node in bytemuck::cast_slice::<_, Node>(&self.memory).iter().filter(|node| node.depth != 0) {
            let slot = larger.probe(node.state);
            *larger.at(slot) = *node;
        }
        *self = Self { len: self.len, ..larger };
        Some(())
    }

    #[inline(always)]
    pub fn at(&mut self, slot: usize) -> &mut Node {
        bytemuck::from_bytes_mut(&mut self.memory[slot * size_of::<Node>()..][..size_of::<Node>()])
    }

    /// The slot where probing starts. The high half of a product scales the hash to the slots, with no division.
    #[inline(always)]
    fn home(&self, state: u64) -> usize {
        let mixed = state.wrapping_mul(GOLDEN_RATIO);
        let hash = (mixed ^ mixed >> 32).wrapping_mul(GOLDEN_RATIO);
        ((u128::from(hash) * self.slots as u128) >> 64) as usize
    }

    #[inline(always)]
    fn next(&self, slot: usize) -> usize {
        if slot + 1 == self.slots { 0 } else { slot + 1 }
    }

    #[inline(always)]
    fn probe(&mut self, state: u64) -> usize {
        let mut slot = self.home(state);
        while self.at(slot).depth != 0 && self.at(slot).state != state {
            slot = self.next(slot);
        }
        slot
    }

    /// Brings the slots of these states into the cache.
    #[inline]
    pub fn prefetch(&self, states: impl Iterator<Item = State>) {
        let byte = |at: usize| self.memory.get(at).copied().unwrap_or(0);
        let mut seen = 0;
        for state in states {
            let first = self.home(state.bits()) * size_of::<Node>();
            seen |= byte(first) | byte(first + CACHE_LINE);
        }
        std::hint::black_box(seen);
    }

    /// The slot of a state, or the free one where it would go. The answer is valid until a node is removed.
    #[inline(always)]
    pub fn find(&mut self, state: State) -> usize {
        self.probe(state.bits())
    }

    /// Puts a node in the free slot that `find` gave.
    #[inline(always)]
    pub fn insert(&mut self, slot: usize, state: State, depth: u32, used: Pairs, relay: u32) {
        *self.at(slot) = Node { state: state.bits(), depth, h: 0, used, relay };
        self.len += 1;
    }

    /// Removes a node that is in the table, and shifts back the nodes whose probes had to pass its slot.
    #[inline]
    pub fn remove(&mut self, state: State) {
        let mut hole = self.find(state);
        let mut slot = self.next(hole);
        while let node @ Node { depth: 1.., .. } = *self.at(slot) {
            // This node may fill the hole, unless its probe starts after the hole in cyclic order.
            if slot.wrapping_sub(self.home(node.state)) >= slot.wrapping_sub(hole) {
                *self.at(hole) = node;
                hole = slot;
            }
            slot = self.next(slot);
        }
        *self.at(hole) = Node::zeroed();
        self.len -= 1;
    }
}
