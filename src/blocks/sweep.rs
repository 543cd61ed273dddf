//! One level of the search in some consecutive blocks, which is the inner loop.
//!
//! Each block pulls from the blocks that its moves lead to. All neighbours of a state that was reached before the last
//! level have been reached, so the bits of the reached states serve as the frontier too.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pdbforge_core::memory::prefetch;
use pdbforge_core::permutation::Spot;
use pdbforge_core::tiles::cells_of;

use super::fans::Spots;
use super::layout::{Layout, Shuffles};
use crate::jobs::kernel::{Strip, Vectors, Work};

/// Edges are listed in batches of about so many, so that the blocks that they lead to can be fetched ahead.
const EDGES_PER_BATCH: usize = 512;
/// About how many strips ahead those are fetched.
const STRIPS_AHEAD: usize = 128;
const STRIPS_PER_CACHE_LINE: usize = 4;

/// A move from a block to one that grew at the last level.
#[derive(Clone, Copy)]
struct Edge {
    /// Counted from the sweep's first block.
    block: usize,
    neighbour: usize,
    /// The numbers of the elements by which the move multiplies each factor.
    low: u16,
    high: u16,
}

pub struct Sweep<'a> {
    pub layout: &'a Layout<'a>,
    /// The states of all earlier levels, in all blocks.
    pub reached: &'a [Strip],
    /// For each of all blocks, whether it may have gained a state at the last level.
    pub grew: &'a [bool],
    /// For each of all blocks, whether it may have a move to one of those. Without this list, any may.
    pub awake: Option<&'a [AtomicBool]>,
    pub first_block: usize,
    /// The sweep's own blocks after this level. One that did not grow at the last level must come as it is in `reached`.
    pub next: &'a mut [Strip],
    /// For each of those: how many states it has, and whether it grows at this level, which must come as false.
    pub counts: &'a mut [u16],
    pub grows: &'a mut [bool],
}

impl Work for Sweep<'_> {
    /// The count of new states.
    type Output = u64;

    #[inline(always)]
    fn run(mut self, vectors: impl Vectors) -> u64 {
        let mut state = self.layout.space.goal();
        let mut children = self.layout.fans.children();
        let mut edges = Vec::new();
        let mut found = 0;
        let mut first_of_batch = 0;
        for block in 0..self.counts.len() {
            let is_awake = self.awake.is_none_or(|awake| awake[self.first_block + block].load(Relaxed));
            if is_awake && usize::from(self.counts[block]) < self.layout.design.states_per_block {
                self.add_edges(block, &mut state, &mut children, &mut edges);
            }
            if edges.len() >= EDGES_PER_BATCH || block + 1 == self.counts.len() {
                found += self.pull_batch(vectors, first_of_batch, block, &edges);
                edges.clear();
                first_of_batch = block + 1;
            }
        }
        found
    }
}

impl Sweep<'_> {
    /// `state` and `children` are only room to work in.
    #[inline(always)]
    fn add_edges(&self, block: usize, state: &mut [Spot], children: &mut [Spots], edges: &mut Vec<Edge>) {
        let layout = self.layout;
        layout.blocks.state((self.first_block + block) as u64, state);
        for fan in layout.fans.of(state) {
            layout.fans.apply(fan, state, children);
            let neighbours = &layout.blocks.numbers(children, fan.moves)[..fan.moves];
            let mut live_lanes = 0_u64;
            for (lane, &neighbour) in neighbours.iter().enumerate() {
                live_lanes |= u64::from(self.grew[neighbour as usize]) << lane;
            }
            if live_lanes != 0 {
                let low = layout.low.group.numbers(children);
                let high = layout.high.group.numbers(children);
                for lane in cells_of(live_lanes).map(usize::from) {
                    edges.push(Edge { block, neighbour: neighbours[lane] as usize, low: low[lane], high: high[lane] });
                }
            }
        }
    }

    /// Brings the blocks from `first` to `last` up to date, given their edges. Returns the count of new states.
    #[inline(always)]
    fn pull_batch(&mut self, vectors: impl Vectors, first: usize, last: usize, edges: &[Edge]) -> u64 {
        let strips = self.layout.design.strips;
        let edges_ahead = STRIPS_AHEAD.div_ceil(strips).min(16);
        let mut found = 0;
        let mut pulled = 0;
        for block in first..=last {
            let has_edges = edges.get(pulled).is_some_and(|edge| edge.block == block);
            if !has_edges && !self.grew[self.first_block + block] {
                continue;
            }
            let own = &mut self.next[block * strips..][..strips];
            if self.grew[self.first_block + block] {
                own.copy_from_slice(&self.reached[(self.first_block + block) * strips..][..strips]);
            }
            while let Some(edge) = edges.get(pulled).filter(|edge| edge.block == block) {
                if let Some(ahead) = edges.get(pulled + edges_ahead) {
                    // A block is read out of order, which the processor cannot foresee.
                    for line in 0..strips.div_ceil(STRIPS_PER_CACHE_LINE) {
                        prefetch(self.reached, ahead.neighbour * strips + line * STRIPS_PER_CACHE_LINE);
                    }
                }
                pull(vectors, self.layout, own, &self.reached[edge.neighbour * strips..][..strips], edge);
                pulled += 1;
            }
            let count = if has_edges { count_states(own) } else { self.counts[block] };
            found += u64::from(count - self.counts[block]);
            self.grows[block] = count > self.counts[block];
            self.counts[block] = count;
        }
        found
    }
}

/// Wakes each block that has a move to one of some `blocks`, if that one grew at the last level.
pub struct Wake<'a> {
    pub layout: &'a Layout<'a>,
    pub grew: &'a [bool],
    pub awake: &'a [AtomicBool],
    pub blocks: Range<usize>,
}

impl Work for Wake<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, _: impl Vectors) {
        let Layout { space, blocks, inverse_fans, .. } = self.layout;
        let mut state = space.goal();
        let mut parents = inverse_fans.children();
        for block in self.blocks.filter(|&block| self.grew[block]) {
            blocks.state(block as u64, &mut state);
            for fan in inverse_fans.of(&state) {
                inverse_fans.apply(fan, &state, &mut parents);
                for &parent in &blocks.numbers(&parents, fan.moves)[..fan.moves] {
                    self.awake[parent as usize].store(true, Relaxed);
                }
            }
        }
    }
}

/// The count of the bits that are set in one block.
#[inline(always)]
pub fn count_states(block: &[Strip]) -> u16 {
    let mut count = 0;
    for word in block.as_flattened() {
        count += u64::from(word.count_ones());
    }
    count as u16
}

/// Sets each bit of `block` whose state the edge's move takes to one that is set in `neighbour`.
#[inline(always)]
fn pull(vectors: impl Vectors, layout: &Layout<'_>, block: &mut [Strip], neighbour: &[Strip], edge: &Edge) {
    if edge.low == 0 && edge.high == 0 {
        for (word, other) in block.as_flattened_mut().iter_mut().zip(neighbour.as_flattened()) {
            *word |= other;
        }
        return;
    }
    let products = layout.high.products(edge.high.into());
    match &layout.shuffles {
        Shuffles::ByBits(shuffles) => {
            let shuffles = &shuffles[..];
            for (strip, product) in block.iter_mut().zip(products) {
                let moved =
                    vectors.shuffle(&neighbour[usize::from(product.coset)], &shuffles[usize::from(product.member)]);
                *strip = [strip[0] | moved[0], strip[1] | moved[1]];
            }
        }
        Shuffles::ByBytes { low, high } => {
            let high = &**high;
            let runs = block.chunks_exact_mut(products.len());
            for (run, low_product) in runs.zip(layout.low.products(edge.low.into())) {
                let sources = &neighbour[usize::from(low_product.coset) * products.len()..][..products.len()];
                let bits = low[usize::from(low_product.member)];
                for (strip, product) in run.iter_mut().zip(products) {
                    let bytes = high[usize::from(product.member) % high.len()];
                    vectors.add_shuffled(strip, &sources[usize::from(product.coset)], bytes, bits);
                }
            }
        }
    }
}
