//! One level's work on one part: each node pulls from its neighbours.

use pdbforge_core::memory::prefetch;

use super::bits::keep_new;
use super::graph::{Edge, Node, Part, Side};
use super::orders::Shifts;
use crate::error::Result;
use crate::jobs::buffer::Buffer;
use crate::jobs::kernel::{Strip, Vectors, Work};

/// The strips of six tiles' block. One that is no longer is *small*.
const SMALL_STRIPS: usize = 6;
/// How many edges ahead a neighbour's block is fetched, if it is small and if it is large.
const SMALL_LOOKAHEAD: usize = 24;
const LARGE_LOOKAHEAD: usize = 2;
/// How much of a large block is fetched ahead.
const MOST_FETCHED_STRIPS: usize = 512;
const STRIPS_PER_CACHE_LINE: usize = 4;
/// How many active nodes ahead the recorder's memory is fetched.
const RECORDER_LOOKAHEAD: usize = 3;

/// Takes note of one level's new states in one part.
pub trait Record: Send {
    /// Starts to load one strip of what `record` will change.
    #[inline(always)]
    fn prefetch(&self, _strip: usize) {}

    /// Notes the new orders of the part's node with this number, and may spoil them.
    fn record(&mut self, number: usize, node: Node, fresh: &mut [Strip]) -> u64;

    fn finish(self) -> Result<()>;
}

/// The nodes of one side.
pub struct Reached {
    pub strips: usize,
    pub blocks: Buffer<Strip>,
    /// Whether a node gained a state at its side's latest level.
    pub grew: Vec<bool>,
    /// How many orders a node has.
    counts: Vec<u32>,
}

impl Reached {
    pub fn new(nodes: usize, strips: usize) -> Result<Self> {
        Ok(Self { strips, blocks: Buffer::claimed(nodes * strips)?, grew: vec![false; nodes], counts: vec![0; nodes] })
    }

    /// Starts a level on this `side`, with a share for each part.
    pub fn shares(&mut self, parts: &[Part], side: usize) -> Vec<Share<'_>> {
        self.grew.fill(false);
        let mut blocks = &mut self.blocks[..];
        let mut grew = &mut self.grew[..];
        let mut counts = &mut self.counts[..];
        let mut shares = Vec::with_capacity(parts.len());
        for part in parts {
            let nodes = part.sides[side].nodes.len();
            shares.push(Share {
                blocks: blocks.split_off_mut(..nodes * self.strips).unwrap_or_default(),
                grew: grew.split_off_mut(..nodes).unwrap_or_default(),
                counts: counts.split_off_mut(..nodes).unwrap_or_default(),
            });
        }
        shares
    }
}

/// One part's nodes of one side.
pub struct Share<'a> {
    blocks: &'a mut [Strip],
    grew: &'a mut [bool],
    counts: &'a mut [u32],
}

impl Share<'_> {
    /// Gives a node some orders, leaves only the new ones in `orders`, and says whether there are any.
    #[inline(always)]
    pub fn add(&mut self, node: usize, orders: &mut [Strip]) -> bool {
        let block = self.blocks[node * orders.len()..][..orders.len()].as_flattened_mut();
        let mut fresh = 0;
        for (gathered, own) in orders.as_flattened_mut().iter_mut().zip(block) {
            keep_new(gathered, own);
            fresh += u64::from(gathered.count_ones());
        }
        self.grew[node] = fresh > 0;
        self.counts[node] = self.counts[node].saturating_add(fresh as u32);
        fresh > 0
    }

    pub fn has_grown(&self) -> bool {
        self.grew.contains(&true)
    }
}

/// The work of one level on one part.
pub struct Sweep<'a, 'b, R> {
    pub level: usize,
    /// How many orders a full block has.
    pub orders: usize,
    pub shifts: &'a Shifts,
    pub side: &'a Side,
    pub neighbours: &'a Reached,
    pub share: &'a mut Share<'b>,
    pub recorder: &'a mut R,
}

impl<R: Record> Work for Sweep<'_, '_, R> {
    /// The sum of what the recorder returns.
    type Output = u64;

    #[inline(always)]
    fn run(self, vectors: impl Vectors) -> u64 {
        // A small block's loops are unrolled whole when its length is a constant.
        match self.neighbours.strips {
            1 => self.pull(vectors, &mut [[0; 2]; 1]),
            SMALL_STRIPS => self.pull(vectors, &mut [[0; 2]; SMALL_STRIPS]),
            strips => self.pull(vectors, &mut vec![[0; 2]; strips]),
        }
    }
}

/// A node that may gain something at this level.
#[derive(Clone, Copy)]
struct ActiveNode {
    number: usize,
    live_edges: usize,
}

impl<R: Record> Sweep<'_, '_, R> {
    /// The edges that may bring something new, and the nodes that have some. Spare edges follow, so
    /// that looking ahead never passes the end.
    #[inline(always)]
    fn live_edges(&self) -> (Vec<Edge>, Vec<ActiveNode>) {
        let mut live = vec![Edge::default(); self.side.edges.len() + SMALL_LOOKAHEAD];
        let mut kept = 0;
        let mut edges = &self.side.edges[..];
        let mut active = Vec::with_capacity(self.side.nodes.len());
        for (number, (node, &count)) in self.side.nodes.iter().zip(&*self.share.counts).enumerate() {
            let own = edges.split_off(..node.edges.into()).unwrap_or_default();
            let is_full = count as usize == self.orders;
            if is_full || self.level < node.first_level.into() {
                continue;
            }
            let before = kept;
            for edge in own {
                // There is no branch to mispredict: the next edge overwrites one that is not kept.
                live[kept] = *edge;
                kept += usize::from(self.neighbours.grew[edge.neighbour as usize]);
            }
            if kept > before {
                active.push(ActiveNode { number, live_edges: kept - before });
            }
        }
        (live, active)
    }

    /// `gathered` is room for one block.
    #[inline(always)]
    fn pull(self, vectors: impl Vectors, gathered: &mut [Strip]) -> u64 {
        let strips = gathered.len();
        let blocks = &self.neighbours.blocks[..];
        let (live, active) = self.live_edges();
        let mut first_edge = 0;
        let mut recorded = 0;
        for (turn, &ActiveNode { number, live_edges }) in active.iter().enumerate() {
            if let Some(ahead) = active.get(turn + RECORDER_LOOKAHEAD) {
                let first_strip = self.side.nodes[ahead.number].slot as usize * strips;
                self.recorder.prefetch(first_strip);
                self.recorder.prefetch(first_strip + (strips.min(SMALL_STRIPS) - 1));
            }
            gathered.fill([0; 2]);
            for (at, edge) in (first_edge..).zip(&live[first_edge..first_edge + live_edges]) {
                prefetch_neighbour(blocks, strips, &live, at);
                let neighbour = &blocks[edge.neighbour as usize * strips..][..strips];
                self.shifts.pull(vectors, gathered, neighbour, edge.shift);
                if strips > SMALL_STRIPS {
                    self.prefetch_own(number, strips, at - first_edge, live_edges);
                }
            }
            first_edge += live_edges;
            if self.share.add(number, gathered) {
                recorded += self.recorder.record(number, self.side.nodes[number], gathered);
            }
        }
        recorded
    }

    /// Starts to load one of so many `shares` of what a node with a large block will write. Spread over its edges,
    /// these loads arrive while those are pulled.
    #[inline(always)]
    fn prefetch_own(&self, number: usize, strips: usize, share: usize, shares: usize) {
        let slot = self.side.nodes[number].slot as usize;
        let lines = strips.min(MOST_FETCHED_STRIPS).div_ceil(STRIPS_PER_CACHE_LINE);
        for line in share * lines / shares..(share + 1) * lines / shares {
            let strip = line * STRIPS_PER_CACHE_LINE;
            prefetch(self.share.blocks, number * strips + strip);
            self.recorder.prefetch(slot * strips + strip);
        }
    }
}

/// Starts to load the block of an edge that comes a little after `live[at]`.
#[inline(always)]
fn prefetch_neighbour(blocks: &[Strip], strips: usize, live: &[Edge], at: usize) {
    if strips <= SMALL_STRIPS {
        let start = live[at + SMALL_LOOKAHEAD].neighbour as usize * strips;
        prefetch(blocks, start);
        prefetch(blocks, start + (strips - 1));
    } else {
        // A large block is read out of order, which the processor cannot foresee.
        let start = live[at + LARGE_LOOKAHEAD].neighbour as usize * strips;
        for strip in (0..strips.min(MOST_FETCHED_STRIPS)).step_by(STRIPS_PER_CACHE_LINE) {
            prefetch(blocks, start + strip);
        }
    }
}
